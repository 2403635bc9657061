// How Symbolic takes values apart, splits on cases, and falls back on the interpreter.

#include "checker/eval/symbolic.hpp"

#include <algorithm>

#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stack.hpp"

namespace railcheck::eval {
namespace {

constexpr std::size_t max_items = 256;

Opaque over_parameters(ir::ExprNode node) {
  Opaque opaque;
  for (ir::Expr& operand : node.operands) {
    operand = ir::read_variable(ir::fresh_variable("operand", operand->sort));
    opaque.parameters.push_back(operand->index);
  }
  opaque.expr = ir::make(std::move(node));
  return opaque;
}

}  // namespace

void Symbolic::burn() {
  if (--fuel < 0 || source::stack_is_nearly_full()) throw OutOfFuel{};
}

NodeId Symbolic::apply(const ir::Expr& expr, const Operands& operands) {
  burn();
  if (std::all_of(operands.begin(), operands.end(), [&](NodeId operand) { return circuit_.is_constant(operand); })) {
    return interpreted(expr, operands);
  }
  if (const auto result = try_apply(expr, operands)) return *result;
  const auto cases = by_cases(expr, operands, [&](const Operands& one_case) { return apply(expr, one_case); });
  return cases ? *cases : interpreted(expr, operands);
}

NodeId Symbolic::interpreted(const ir::Expr& expr, const Operands& operands) {
  const Opaque*& opaque = expr->op == ir::Op::call ? opaque_calls_[expr->function] : opaque_operations_[expr.get()];
  if (opaque == nullptr) opaque = &circuit_.add_opaque(over_parameters(*expr));
  return interpreted(*opaque, operands);
}

NodeId Symbolic::interpreted(const Opaque& opaque, const Operands& operands) {
  if (std::find(operands.begin(), operands.end(), Circuit::bail) != operands.end()) return Circuit::bail;
  std::vector<ir::Value> values;
  for (const NodeId operand : operands) {
    if (!circuit_.is_constant(operand)) return circuit_.opaque(opaque, operands);
    values.push_back(circuit_[operand].value);
  }
  try {
    return circuit_.constant(opaque.evaluate(values));
  } catch (const source::InputError&) {
    throw OutOfFuel{};  // It does not end, and its neighbours probably do not either.
  }
}

const Opaque& Symbolic::accessor(ir::Op op, ir::Sort sort, std::size_t index, ir::Sort result) {
  const Opaque*& opaque = accessors_[{op, sort, index}];
  if (opaque != nullptr) return *opaque;
  const ir::Expr whole = ir::constant(0, sort);
  ir::ExprNode node{.op = op, .sort = result, .operands = {whole}};
  if (op == ir::Op::field) node.value = static_cast<ir::Value>(index);
  if (op == ir::Op::equal) node.operands.push_back(whole);
  if (op == ir::Op::element_at) node.operands.push_back(ir::constant(0, ir::nat_sort()));
  if (op == ir::Op::member) node.operands.insert(node.operands.begin(), ir::constant(0, sort->element));
  if (op == ir::Op::apply) {
    for (const ir::Sort argument : sort->domain) node.operands.push_back(ir::constant(0, argument));
  }
  opaque = &circuit_.add_opaque(over_parameters(std::move(node)));
  return *opaque;
}

std::optional<NodeId> Symbolic::split(NodeId id, const std::function<NodeId(NodeId)>& each) {
  const Node& node = circuit_[id];
  if (node.gate == Gate::choose) {
    const auto branch = [&](NodeId value) { return value == Circuit::bail ? value : each(value); };
    const NodeId then = branch(node.operands[1]);
    if (node.operands[1] == node.operands[2]) return circuit_.after(node.operands[0], then);
    return circuit_.choose(node.operands[0], then, branch(node.operands[2]));
  }
  if (node.gate != Gate::field) return std::nullopt;
  const Field& field = circuit_.fields().all[node.value];
  std::vector<ir::Value> values = field.values;
  if (field.kind == Field::Kind::range && field.range.high - field.range.low < ir::Value{max_items}) {
    for (ir::Value value = field.range.low; value <= field.range.high; ++value) values.push_back(value);
  }
  if (values.empty()) return std::nullopt;
  NodeId result = each(circuit_.constant(values.back()));
  for (std::size_t i = values.size() - 1; i-- > 0;) {
    const NodeId value = circuit_.constant(values[i]);
    const NodeId then = each(value);
    result = circuit_.choose(circuit_.equal(id, value), then, result);
  }
  return result;
}

std::optional<NodeId> Symbolic::by_cases(const ir::Expr& expr, const Operands& operands,
                                         const std::function<NodeId(const Operands&)>& each) {
  if (!std::all_of(operands.begin(), operands.end(), [&](NodeId operand) { return is_clear(operand); })) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const ir::Sort sort = expr->operands[i]->sort;
    const bool has_variants = sort->constructors.size() > 1 && !ir::is_enumeration(sort);
    if (sort->kind != ir::SortKind::list && !has_variants) continue;
    const auto result = split(operands[i], [&](NodeId value) {
      Operands one_case = operands;
      one_case[i] = value;
      return each(one_case);
    });
    if (result) return result;
  }
  return std::nullopt;
}

bool Symbolic::is_clear(NodeId id) const {
  const Node& node = circuit_[id];
  if (node.gate == Gate::aggregate || node.range.bounded() || (!node.has_opaque && !node.has_dictionary)) return true;
  // Only one level of a choice counts, so that this stays quick on a long chain of them.
  const auto is_aggregate = [&](NodeId branch) { return circuit_[branch].gate == Gate::aggregate; };
  return node.gate == Gate::choose && (node.exact || is_aggregate(node.operands[1]) || is_aggregate(node.operands[2]));
}

NodeId Symbolic::part(NodeId whole, ir::Sort sort, Form form, std::size_t index, std::size_t count) {
  const Node& node = circuit_[whole];
  if (whole == Circuit::bail) return whole;
  if (node.gate == Gate::aggregate) return node.operands.size() == count ? node.operands[index] : Circuit::bail;
  if (const auto known = known_parts_.find({whole, sort, index, count}); known != known_parts_.end())
    return known->second;
  burn();
  const NodeId result = part_of_other(whole, sort, form, index, count);
  known_parts_[{whole, sort, index, count}] = result;
  return result;
}

NodeId Symbolic::part_of_other(NodeId whole, ir::Sort sort, Form form, std::size_t index, std::size_t count) {
  if (circuit_.is_constant(whole)) {
    const auto values = take_apart(circuit_[whole].value, sort, form);
    return values && values->size() == count ? circuit_.constant((*values)[index]) : Circuit::bail;
  }
  if (const auto cases = split(whole, [&](NodeId value) { return part(value, sort, form, index, count); }))
    return *cases;
  const ir::Sort result = part_sort(sort, form, index);
  if (form == Form::record) return interpreted(accessor(ir::Op::field, sort, index, result), {whole});
  if (form == Form::bits) {
    const NodeId member = circuit_.constant(ir::values_of(sort->element)[index]);
    return interpreted(accessor(ir::Op::member, sort, 0, result), {member, whole});
  }
  Operands operands{whole};
  if (form == Form::array) {
    for (const ir::Value argument : ir::table_arguments(sort, index)) operands.push_back(circuit_.constant(argument));
    return interpreted(accessor(ir::Op::apply, sort, 0, result), operands);
  }
  const NodeId length = interpreted(accessor(ir::Op::size, sort, 0, ir::nat_sort()), operands);
  operands.push_back(circuit_.constant(static_cast<ir::Value>(index)));
  const NodeId element = interpreted(accessor(ir::Op::element_at, sort, 0, result), operands);
  return circuit_.choose(circuit_.equal(length, circuit_.constant(static_cast<ir::Value>(count))), element,
                         Circuit::bail);
}

Symbolic::Operands Symbolic::parts(NodeId whole, ir::Sort sort) {
  Operands all(part_count(sort));
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = part(whole, sort, form_of(sort), i, all.size());
  return all;
}

std::optional<Symbolic::Operands> Symbolic::items(NodeId id, ir::Sort sort) {
  const Node& node = circuit_[id];
  if (node.gate == Gate::aggregate) return node.operands;
  if (node.gate != Gate::constant) return std::nullopt;
  std::vector<ir::Value> values;
  if (sort->kind == ir::SortKind::list) {
    values = ir::list_elements(node.value);
  } else if (ir::has_kind(node.value, ir::BoxKind::record) || ir::has_kind(node.value, ir::BoxKind::set)) {
    values.assign(ir::box_of(node.value).items().begin(), ir::box_of(node.value).items().end());
  } else if (ir::is_boxed(node.value)) {
    return std::nullopt;
  }
  if (values.size() > max_items) return std::nullopt;
  Operands all;
  for (const ir::Value value : values) all.push_back(circuit_.constant(value));
  return all;
}

}  // namespace railcheck::eval
