#include "checker/eval/circuit.hpp"

#include <algorithm>

#include "checker/eval/circuit_evaluator.hpp"

namespace railcheck::eval {
namespace {

constexpr ir::Interval truth_values{0, 1};
constexpr std::uint32_t max_cost = 1'000'000;

ir::Interval range_of_value(ir::Value value) {
  const ir::Interval range{value, value};
  return range.bounded() ? range : ir::Interval{};
}

/// What is taken for granted of a value that the interpreter gives. The node bails if it is outside.
ir::Interval range_of_sort(ir::Sort sort) {
  if (ir::is_enumeration(sort)) return {0, static_cast<ir::Value>(*ir::cardinality(sort)) - 1};
  if (!ir::is_integer_sort(sort)) return {};
  return {sort == ir::int_sort() ? -max_native_number : ir::default_value(sort), max_native_number};
}

}  // namespace

Circuit::Circuit(Fields fields) : fields_(std::move(fields)) {
  constant(0);
  constant(1);
  add({.gate = Gate::bail, .range = {0, 0}, .may_bail = true, .exact = true});
}

Support Circuit::support_of(std::vector<FieldId> fields) { return &*supports_.insert(std::move(fields)).first; }

Support Circuit::unite(Support left, Support right) {
  if (left == right || right->empty()) return left;
  if (left->empty()) return right;
  std::vector<FieldId> both;
  std::set_union(left->begin(), left->end(), right->begin(), right->end(), std::back_inserter(both));
  if (both.size() == left->size()) return left;
  return both.size() == right->size() ? right : support_of(std::move(both));
}

NodeId Circuit::add(Node node) {
  std::vector<ir::Value> key{static_cast<ir::Value>(node.gate) | static_cast<ir::Value>(node.op) << 8U, node.value,
                             reinterpret_cast<ir::Value>(node.sort) | reinterpret_cast<ir::Value>(node.opaque) |
                                 reinterpret_cast<ir::Value>(node.table)};
  key.insert(key.end(), node.operands.begin(), node.operands.end());
  const auto [place, added] = known_.try_emplace(std::move(key), static_cast<NodeId>(nodes_.size()));
  if (!added) return place->second;
  node.support =
      support_of(node.gate == Gate::field ? std::vector{static_cast<FieldId>(node.value)} : std::vector<FieldId>{});
  node.cost = node.gate == Gate::constant ? 0 : 1;
  node.exact = node.exact || node.range.bounded();
  for (const NodeId id : node.operands) {
    const Node& operand = nodes_[id];
    node.support = unite(node.support, operand.support);
    node.cost = std::min(node.cost + operand.cost, max_cost);
    node.may_bail |= operand.may_bail;
    node.has_opaque |= operand.has_opaque;
    node.has_dictionary |= operand.has_dictionary;
  }
  nodes_.push_back(std::move(node));
  return place->second;
}

NodeId Circuit::constant(ir::Value value) {
  if (ir::is_undefined(value)) return bail;
  return add({.gate = Gate::constant, .value = value, .range = range_of_value(value), .exact = ir::is_exact(value)});
}

NodeId Circuit::field(FieldId id) {
  const Field& field = fields_.all[id];
  Node node{.gate = Gate::field, .value = id, .range = field.range, .exact = true};
  if (field.kind == Field::Kind::listed) {
    node.range = range_of_value(field.values[0]);
    for (const ir::Value value : field.values) node.range = ir::hull(node.range, range_of_value(value));
    if (field.values.size() == 1) return constant(field.values[0]);
  } else if (field.kind == Field::Kind::dictionary) {
    node.range = range_of_sort(field.sort);
    node.may_bail = node.has_dictionary = true;
    node.exact = false;
  } else if (field.range.low == field.range.high) {
    return constant(field.range.low);
  }
  return add(std::move(node));
}

NodeId Circuit::aggregate(Form form, ir::Sort sort, std::vector<NodeId> parts, std::uint32_t constructor) {
  if (std::all_of(parts.begin(), parts.end(), [&](NodeId part) { return is_constant(part); })) {
    std::vector<ir::Value> values;
    values.reserve(parts.size());
    for (const NodeId part : parts) values.push_back(nodes_[part].value);
    return constant(put_together(values, sort, form, constructor));
  }
  const bool exact = std::all_of(parts.begin(), parts.end(), [&](NodeId part) { return nodes_[part].exact; });
  return add({.gate = Gate::aggregate,
              .operands = std::move(parts),
              .value = constructor,
              .form = form,
              .sort = sort,
              .exact = exact});
}

NodeId Circuit::opaque(const Opaque& opaque, std::vector<NodeId> operands) {
  return add({.gate = Gate::opaque,
              .operands = std::move(operands),
              .opaque = &opaque,
              .range = range_of_sort(opaque.expr->sort),
              .may_bail = true,
              .has_opaque = true});
}

NodeId Circuit::lookup(const ir::Table& table, NodeId key) {
  if (key == bail) return bail;
  if (is_constant(key)) return constant(table.at(nodes_[key].value));
  ir::Interval range = range_of_value(table.otherwise);
  for (const auto& entry : table.entries) range = ir::hull(range, range_of_value(entry.second));
  return add({.gate = Gate::lookup, .operands = {key}, .table = &table, .range = range});
}

std::optional<NodeId> Circuit::arithmetic(ir::Op op, NodeId left, NodeId right) {
  if (left == bail || right == bail) return bail;
  if (!is_integer(left) || !is_integer(right)) return std::nullopt;
  const auto range = ir::result_interval(op, nodes_[left].range, nodes_[right].range);
  if (!range || !range->bounded()) return std::nullopt;
  if (is_constant(left) && is_constant(right)) return constant(compute(op, nodes_[left].value, nodes_[right].value));
  if (range->low == range->high) return after(left, after(right, constant(range->low)));
  if (right == no && (op == ir::Op::add || op == ir::Op::subtract)) return left;
  if (left == no && op == ir::Op::add) return right;
  return add({.gate = Gate::arithmetic, .operands = {left, right}, .op = op, .range = *range});
}

NodeId Circuit::equal_to_constant(NodeId left, NodeId right) {
  const Node& node = nodes_[left];
  const ir::Value value = nodes_[right].value;
  if (node.range.bounded() && !node.range.contains(value)) return after(left, no);
  if (node.range == truth_values) return value == 1 ? left : invert(left);
  if (node.gate == Gate::field && fields_.all[node.value].kind == Field::Kind::listed) {
    const std::vector<ir::Value>& values = fields_.all[node.value].values;
    if (std::find(values.begin(), values.end(), value) == values.end()) return no;
  }
  if (node.gate == Gate::choose && (is_constant(node.operands[1]) || is_constant(node.operands[2]))) {
    const NodeId then = equal(node.operands[1], right);
    return choose(node.operands[0], then, equal(node.operands[2], right));
  }
  return add({.gate = Gate::equal, .operands = {left, right}, .range = truth_values});
}

NodeId Circuit::equal(NodeId left, NodeId right) {
  if (left == bail || right == bail) return bail;
  if (left == right) return after(left, yes);
  if (is_constant(left) && is_constant(right)) return no;
  if (is_constant(left)) std::swap(left, right);
  if (is_constant(right)) return equal_to_constant(left, right);
  return add({.gate = Gate::equal, .operands = {std::min(left, right), std::max(left, right)}, .range = truth_values});
}

NodeId Circuit::less(NodeId left, NodeId right) {
  if (left == bail || right == bail) return bail;
  if (nodes_[left].range.high < nodes_[right].range.low) return after(left, after(right, yes));
  if (nodes_[left].range.low >= nodes_[right].range.high) return after(left, after(right, no));
  return add({.gate = Gate::less, .operands = {left, right}, .range = truth_values});
}

NodeId Circuit::invert(NodeId operand) {
  if (operand == bail) return bail;
  if (is_constant(operand)) return operand == no ? yes : no;
  if (nodes_[operand].gate == Gate::invert) return nodes_[operand].operands[0];
  return add({.gate = Gate::invert, .operands = {operand}, .range = truth_values});
}

NodeId Circuit::connect(Gate gate, NodeId left, NodeId right) {
  const NodeId decisive = gate == Gate::or_else ? yes : no;
  if (left == decisive || right == decisive) return decisive;
  if (is_constant(left) || left == right) return right;
  if (is_constant(right)) return left;
  return add({.gate = gate, .operands = {left, right}, .range = truth_values});
}

NodeId Circuit::choose(NodeId condition, NodeId then, NodeId otherwise) {
  if (condition == bail) return bail;
  if (is_constant(condition)) return condition == no ? otherwise : then;
  if (then == otherwise) return after(condition, then);
  if (nodes_[condition].gate == Gate::invert) return choose(nodes_[condition].operands[0], otherwise, then);
  if (then == yes && otherwise == no) return condition;
  if (then == no && otherwise == yes) return invert(condition);
  const auto is_truth = [&](NodeId id) { return nodes_[id].range == truth_values; };
  if (!nodes_[condition].may_bail) {
    if (is_truth(then) && otherwise == no) return and_then(condition, then);
    if (is_truth(then) && otherwise == yes) return or_else(invert(condition), then);
    if (is_truth(otherwise) && then == yes) return or_else(condition, otherwise);
    if (is_truth(otherwise) && then == no) return and_then(invert(condition), otherwise);
  }
  return choice(condition, then, otherwise);
}

NodeId Circuit::after(NodeId needed, NodeId result) {
  if (needed == bail || result == bail) return bail;
  return nodes_[needed].may_bail && needed != result ? choice(needed, result, result) : result;
}

NodeId Circuit::choice(NodeId condition, NodeId then, NodeId otherwise) {
  const Node& first = nodes_[then == bail ? otherwise : then];
  const Node& second = nodes_[otherwise == bail ? then : otherwise];
  return add({.gate = Gate::choose,
              .operands = {condition, then, otherwise},
              .range = ir::hull(first.range, second.range),
              .exact = first.exact && second.exact});
}

}  // namespace railcheck::eval
