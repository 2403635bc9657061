#include "checker/eval/circuit_evaluator.hpp"

#include <boost/container/small_vector.hpp>

#include "frontend/ir/evaluate.hpp"

namespace railcheck::eval {

ir::Value compute(ir::Op op, ir::Value left, ir::Value right) {
  switch (op) {
    case ir::Op::add:
      return left + right;
    case ir::Op::subtract:
      return left - right;
    case ir::Op::multiply:
      return left * right;
    case ir::Op::floor_divide:
      return left / right - (left % right < 0 ? 1 : 0);
    case ir::Op::modulo:
      return left % right + (left % right < 0 ? right : 0);
    case ir::Op::minimum:
      return std::min(left, right);
    default:
      return std::max(left, right);
  }
}

ir::Value Opaque::evaluate(std::span<const ir::Value> operands) const {
  std::vector<ir::Value> slots(expr->slots_read.empty() ? 0 : expr->slots_read.back() + 1);
  ir::Evaluator evaluator(slots);
  const ir::Value* operand = operands.data();
  for (const std::uint32_t parameter : parameters) evaluator.bind(parameter, *operand++);
  for (const ir::SlotId slot : expr->slots_read) slots[slot] = *operand++;
  return evaluator.evaluate(expr);
}

ir::Value CircuitEvaluator::evaluate(NodeId id) {
  if (results_[id].epoch == epoch_) return results_[id].value;
  const Node& node = circuit_[id];
  ir::Value value = evaluate_gate(node);
  if (ir::is_undefined(value) || (node.range.bounded() && !node.range.contains(value))) value = bailed;
  results_[id] = {epoch_, value};
  return value;
}

ir::Value CircuitEvaluator::evaluate_gate(const Node& node) {
  switch (node.gate) {
    case Gate::constant:
      return node.value;
    case Gate::field:
      return fields_[node.value];
    case Gate::bail:
      return bailed;
    case Gate::and_then:
    case Gate::or_else: {
      const ir::Value decisive = node.gate == Gate::or_else ? 1 : 0;
      const ir::Value left = evaluate(node.operands[0]);
      if (left == decisive) return decisive;
      const ir::Value right = evaluate(node.operands[1]);
      return right == decisive || left != bailed ? right : bailed;
    }
    case Gate::choose: {
      const ir::Value condition = evaluate(node.operands[0]);
      return condition == bailed ? bailed : evaluate(node.operands[condition != 0 ? 1 : 2]);
    }
    default:
      return evaluate_strict(node);
  }
}

ir::Value CircuitEvaluator::evaluate_strict(const Node& node) {
  boost::container::small_vector<ir::Value, 16> values;
  for (const NodeId operand : node.operands) {
    values.push_back(evaluate(operand));
    if (values.back() == bailed) return bailed;
  }
  const std::span<const ir::Value> operands(values.data(), values.size());
  switch (node.gate) {
    case Gate::aggregate:
      return put_together(operands, node.sort, node.form, static_cast<std::uint32_t>(node.value));
    case Gate::opaque:
      return node.opaque->results->recall(operands, [&] { return node.opaque->evaluate(operands); });
    case Gate::lookup:
      return node.table->at(values[0]);
    case Gate::arithmetic:
      return compute(node.op, values[0], values[1]);
    case Gate::equal:
      return values[0] == values[1] ? 1 : 0;
    case Gate::less:
      return values[0] < values[1] ? 1 : 0;
    default:
      return 1 - values[0];
  }
}

}  // namespace railcheck::eval
