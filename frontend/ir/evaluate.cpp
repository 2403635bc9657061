#include "frontend/ir/evaluate.hpp"

#include <atomic>
#include <boost/container/small_vector.hpp>
#include <stdexcept>

#include "frontend/ir/enumerate.hpp"
#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"
#include "frontend/ir/unknown.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::ir {
namespace {

using OperandValues = boost::container::small_vector<Value, 6>;

/// Recursion on an undefined argument may never reach its base case, so after this many such calls it is undefined.
constexpr std::uint32_t max_calls_on_undefined = 4'000;

OperandValues evaluate_first(Evaluator& evaluator, const std::vector<Expr>& operands, std::size_t count) {
  OperandValues values;
  for (std::size_t i = 0; i < count; ++i) values.push_back(evaluator.evaluate(operands[i]));
  return values;
}

bool is_number_operation(Op op) { return op >= Op::negate && op <= Op::narrow; }

/// Whether the operation can go on with this operand undefined, because it only stores it or may not need it.
bool tolerates_undefined(Op op, std::size_t position) {
  switch (op) {
    case Op::construct:
    case Op::list_of:
    case Op::undefined:
    case Op::equal:
    case Op::apply:
      return true;
    case Op::prepend:
    case Op::member:
    case Op::count:
      return position == 0;
    case Op::append:
      return position == 1;
    case Op::update:
      return position == 2;
    default:
      return false;
  }
}

Value with_undefined_operand(const ExprNode& node, std::span<const Value> operands, Value undefined) {
  if (node.op == Op::less || node.op == Op::less_equal) {
    return ordered_values(node.op, operands[0], operands[1], node.span);
  }
  if (const std::optional<Value> result = read_unknown_list(node, operands)) return *result;
  const bool only_unknowns = std::all_of(operands.begin(), operands.end(),
                                         [](Value operand) { return !is_undefined(operand) || is_unknown(operand); });
  if (only_unknowns && (is_number_operation(node.op) || node.op == Op::size))
    return compute_with_unknown(node, operands);
  return spread(undefined);
}

Value field_of(const ExprNode& node, std::span<const Value> operands) {
  if (constructor_of(operands[0]) == node.index) return box_of(operands[0]).items()[node.value];
  return undefined_term(node, node.operands[0]->sort->constructors[node.index].fields[node.value].name, operands);
}

}  // namespace

Value Evaluator::evaluate(const Expr& expr) {
  const ExprNode& node = *expr;
  switch (node.op) {
    case Op::constant:
      return node.value;
    case Op::variable:
      return variable(node.index);
    case Op::slot:
      return slots_[node.index];
    case Op::logical_and:
    case Op::logical_or:
      return connective(node);
    case Op::if_then_else:
      return choice(node);
    case Op::is_true: {
      const Value value = evaluate(node.operands[0]);
      return is_unknown(value) ? value : (value == 1 ? 1 : 0);
    }
    case Op::equal: {
      const Value left = evaluate(node.operands[0]);
      const Value right = evaluate(node.operands[1]);
      return is_exact(left) && is_exact(right) ? Value{left == right} : equal_values(left, right, node.span);
    }
    case Op::call:
      return call_function(node);
    case Op::let:
      return let(node);
    case Op::lambda:
      return function_value(expr);
    case Op::comprehension:
      return comprehension(expr);
    case Op::for_all:
    case Op::exists:
      return quantifier(node);
    default:
      return strict(node);
  }
}

Value Evaluator::variable(std::uint32_t id) const {
  for (auto binding = bindings_.rbegin(); binding != bindings_.rend(); ++binding) {
    if (binding->variable == id) return binding->value;
  }
  throw std::logic_error("an expression reads a variable that is not bound");
}

Value Evaluator::connective(const ExprNode& node) {
  const Value decisive = node.op == Op::logical_or ? 1 : 0;
  Value result = 1 - decisive;
  for (const Expr& operand : node.operands) {
    const Value value = evaluate(operand);
    if (value == decisive) return decisive;
    if (is_undefined(value)) result = is_undefined(result) ? more_telling(result, spread(value)) : spread(value);
  }
  return result;
}

Value Evaluator::choice(const ExprNode& node) {
  // A loop, because a long table of equations is a long chain of these.
  for (const ExprNode* branch = &node;;) {
    const Value condition = evaluate(branch->operands[0]);
    if (is_undefined(condition)) return spread(condition);
    const Expr& taken = branch->operands[condition != 0 ? 1 : 2];
    if (taken->op != Op::if_then_else) return evaluate(taken);
    branch = taken.get();
  }
}

void Evaluator::enter_call(const std::string& name, const source::Span& span) {
  if (depth_ == 0) calls_on_undefined_ = 0;
  if (++depth_ > max_call_depth || source::stack_is_nearly_full()) {
    throw source::InputError("endless-equation", span,
                             "the evaluation of `" + name + "` does not end: its calls nest more than " +
                                 std::to_string(std::min(depth_, max_call_depth)) + " deep");
  }
  source::stop_point();
}

Value Evaluator::call_function(const ExprNode& node) {
  const Function& function = *node.function;
  const std::atomic_ref remembered(function.remembered);
  if (node.operands.empty()) {
    if (const Value value = remembered.load(std::memory_order_acquire); value != Function::not_remembered) return value;
  }
  const OperandValues arguments = evaluate_first(*this, node.operands, node.operands.size());
  const Scope scope(*this);
  enter_call(function.name, function.span ? function.span : node.span);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (is_undefined(arguments[i]) && ++calls_on_undefined_ > max_calls_on_undefined) return spread(arguments[i]);
    bind(function.parameters[i].id, arguments[i]);
  }
  const Value result = evaluate(function.body);
  if (arguments.empty()) remembered.store(result, std::memory_order_release);
  return result;
}

Value Evaluator::let(const ExprNode& node) {
  const OperandValues values = evaluate_first(*this, node.operands, node.bound.size());
  const Scope scope(*this);
  for (std::size_t i = 0; i < values.size(); ++i) bind(node.bound[i].id, values[i]);
  return evaluate(node.operands.back());
}

Value Evaluator::quantifier(const ExprNode& node) {
  const bool is_exists = node.op == Op::exists;
  const auto found = has_witness(*this, node.bound, node.operands[0], is_exists);
  if (!found) return undefined_at(node.span);
  if (is_undefined(*found)) return spread(*found);
  return is_exists ? *found : 1 - *found;
}

Value Evaluator::strict(const ExprNode& node) {
  // Shared subexpressions can make one evaluation long without any call.
  if (node.operands.size() > 1 && !node.operands[1]->operands.empty()) source::stop_point();
  const OperandValues values = evaluate_first(*this, node.operands, node.operands.size());
  const std::span<const Value> operands(values.data(), values.size());
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (is_undefined(operands[i]) && !tolerates_undefined(node.op, i)) {
      return with_undefined_operand(node, operands, operands[i]);
    }
  }
  if (is_number_operation(node.op)) return number_operation(node, operands);
  if (node.op >= Op::list_of && node.op <= Op::is_empty_list) return list_operation(node, operands);
  switch (node.op) {
    case Op::undefined:
      return undefined_term(node, node.name, operands);
    case Op::logical_not:
      return 1 - operands[0];
    case Op::less:
    case Op::less_equal:
      if (is_set_sort(node.operands[0]->sort) || is_bag_sort(node.operands[0]->sort)) break;
      return ordered_values(node.op, operands[0], operands[1], node.span);
    case Op::construct:
      return make_record(node.index, operands);
    case Op::is_constructor:
      return constructor_of(operands[0]) == node.index ? 1 : 0;
    case Op::field:
      return field_of(node, operands);
    case Op::size:
    case Op::member:
      if (node.operands.back()->sort->kind == SortKind::list) return list_operation(node, operands);
      break;
    case Op::apply:
      return apply(node.operands[0]->sort, operands[0], operands.subspan(1));
    case Op::update:
      return update_function(*this, node, operands[0], operands[1], operands[2]);
    case Op::lookup:
      return node.table->at(operands[0]);
    default:
      break;
  }
  return collection_operation(node, operands, *this);
}

Value evaluate(const Expr& expr, std::span<const Value> slots) { return Evaluator(slots).evaluate(expr); }

}  // namespace railcheck::ir
