// The operations that Symbolic can do without the interpreter, sort by sort.

#include <algorithm>

#include "checker/eval/symbolic.hpp"

namespace railcheck::eval {
namespace {

using ir::Op;

std::uint32_t constructor_in(const Node& node) {
  return node.gate == Gate::aggregate ? static_cast<std::uint32_t>(node.value) : ir::constructor_of(node.value);
}

}  // namespace

std::optional<NodeId> Symbolic::try_apply(const ir::Expr& expr, const Operands& operands) {
  const ir::ExprNode& node = *expr;
  const ir::Sort last = node.operands.back()->sort;
  switch (node.op) {
    case Op::undefined:
      return Circuit::bail;
    case Op::logical_not:
      return circuit_.invert(operands[0]);
    case Op::equal:
      return equal(operands[0], operands[1], last);
    case Op::lookup:
      return circuit_.lookup(*node.table, operands[0]);
    case Op::construct:
    case Op::is_constructor:
    case Op::field:
      return on_records(node, operands);
    case Op::apply:
    case Op::update:
      return on_functions(node, operands);
    case Op::less:
    case Op::less_equal:
      if (ir::is_set_sort(last)) return on_sets(node, operands);
      return ir::is_number_sort(last) || ir::is_enumeration(last) ? on_numbers(node, operands) : std::nullopt;
    case Op::size:
    case Op::member:
      return last->kind == ir::SortKind::list ? on_lists(node, operands) : on_sets(node, operands);
    default:
      if (node.op >= Op::negate && node.op <= Op::narrow) return on_numbers(node, operands);
      return node.op >= Op::list_of && node.op <= Op::is_empty_list ? on_lists(node, operands)
                                                                    : on_sets(node, operands);
  }
}

NodeId Symbolic::all_equal(const Operands& left, const Operands& right,
                           const std::function<ir::Sort(std::size_t)>& sort_of) {
  NodeId result = left.size() == right.size() ? Circuit::yes : Circuit::no;
  for (std::size_t i = 0; i < left.size() && result != Circuit::no; ++i) {
    result = circuit_.and_then(result, equal(left[i], right[i], sort_of(i)));
  }
  return result;
}

NodeId Symbolic::equal(NodeId left, NodeId right, ir::Sort sort) {
  burn();
  if (left == Circuit::bail || right == Circuit::bail) return Circuit::bail;
  const auto is_word = [&](NodeId id) {
    const Node& node = circuit_[id];
    return node.range.bounded() || (node.exact && (node.gate == Gate::constant || node.gate == Gate::field));
  };
  if (is_word(left) && is_word(right)) return circuit_.equal(left, right);
  if (is_clear(left) && is_clear(right)) {
    if (const Form form = form_of(sort); form != Form::scalar) {
      const Operands first = parts(left, sort);
      return all_equal(first, parts(right, sort), [&](std::size_t i) { return part_sort(sort, form, i); });
    }
    const bool is_list = sort->kind == ir::SortKind::list;
    const auto first = is_list || !sort->constructors.empty() ? items(left, sort) : std::nullopt;
    if (const auto second = first ? items(right, sort) : std::nullopt) {
      if (is_list) return all_equal(*first, *second, [&](std::size_t) { return sort->element; });
      const std::uint32_t constructor = constructor_in(circuit_[left]);
      if (constructor != constructor_in(circuit_[right])) return Circuit::no;
      return all_equal(*first, *second, [&](std::size_t i) { return sort->constructors[constructor].fields[i].sort; });
    }
    if (const auto cases = split(left, [&](NodeId value) { return equal(value, right, sort); })) return *cases;
    if (const auto cases = split(right, [&](NodeId value) { return equal(left, value, sort); })) return *cases;
  }
  return interpreted(accessor(Op::equal, sort, 0, ir::bool_sort()), {left, right});
}

NodeId Symbolic::is_among(NodeId element, const Operands& candidates, ir::Sort sort) {
  NodeId result = Circuit::no;
  for (const NodeId candidate : candidates) result = circuit_.or_else(result, equal(element, candidate, sort));
  return result;
}

NodeId Symbolic::select(NodeId index, ir::Sort sort, const std::function<NodeId(std::size_t)>& option) {
  const std::vector<ir::Value>& values = ir::values_of(sort);
  std::optional<NodeId> result;
  for (std::size_t i = values.size(); i-- > 0;) {
    const NodeId hit = equal(index, circuit_.constant(values[i]), sort);
    if (hit != Circuit::no) result = result ? circuit_.choose(hit, option(i), *result) : option(i);
  }
  return circuit_.after(index, result.value_or(Circuit::bail));
}

std::optional<NodeId> Symbolic::on_numbers(const ir::ExprNode& node, const Operands& operands) {
  if (!std::all_of(operands.begin(), operands.end(), [&](NodeId operand) { return circuit_.is_integer(operand); })) {
    return std::nullopt;
  }
  const NodeId first = operands[0];
  switch (node.op) {
    case Op::less:
      return circuit_.less(first, operands[1]);
    case Op::less_equal:
      return circuit_.invert(circuit_.less(operands[1], first));
    case Op::negate:
      return circuit_.arithmetic(Op::subtract, Circuit::no, first);
    case Op::absolute:
      return circuit_.arithmetic(Op::maximum, first, *circuit_.arithmetic(Op::subtract, Circuit::no, first));
    case Op::floor:
    case Op::ceiling:
    case Op::round:
      return first;
    case Op::square_root:
      return std::nullopt;
    case Op::narrow: {
      if (node.sort == ir::int_sort()) return first;
      const NodeId least = circuit_.constant(ir::default_value(node.sort));
      const NodeId too_small = circuit_.less(first, least);
      if (too_small == Circuit::no) return first;
      // The maximum changes no value that fits, but gives the result the range of its sort.
      return circuit_.choose(too_small, Circuit::bail, *circuit_.arithmetic(Op::maximum, first, least));
    }
    default:
      return circuit_.arithmetic(node.op, first, operands[1]);
  }
}

std::optional<NodeId> Symbolic::on_records(const ir::ExprNode& node, const Operands& operands) {
  if (node.op == Op::construct) return circuit_.aggregate(Form::record, node.sort, operands, node.index);
  const NodeId record = operands[0];
  const ir::Sort sort = node.operands[0]->sort;
  if (circuit_[record].gate == Gate::aggregate) {
    const bool matches = circuit_[record].value == node.index;
    if (node.op == Op::is_constructor) return matches ? Circuit::yes : Circuit::no;
    return matches ? circuit_[record].operands[node.value] : Circuit::bail;
  }
  if (form_of(sort) == Form::record) {
    if (node.op == Op::field) return part(record, sort, Form::record, node.value, part_count(sort));
    return circuit_.after(record, Circuit::yes);
  }
  if (node.op == Op::is_constructor && circuit_.is_integer(record)) {
    return circuit_.equal(record, circuit_.constant(node.index));
  }
  return std::nullopt;
}

std::optional<NodeId> Symbolic::on_lists(const ir::ExprNode& node, const Operands& operands) {
  const auto list_of = [&](Operands elements) {
    return circuit_.aggregate(Form::list, node.sort, std::move(elements));
  };
  if (node.op == Op::list_of) return list_of(operands);
  const std::size_t position = node.op == Op::prepend || node.op == Op::member ? 1 : 0;
  const ir::Sort sort = node.operands[position]->sort;
  auto elements = items(operands[position], sort);
  if (!elements) return std::nullopt;
  switch (node.op) {
    case Op::prepend:
      elements->insert(elements->begin(), operands[0]);
      return list_of(*elements);
    case Op::append:
      elements->push_back(operands[1]);
      return list_of(*elements);
    case Op::concatenate: {
      const auto more = items(operands[1], sort);
      if (!more) return std::nullopt;
      elements->insert(elements->end(), more->begin(), more->end());
      return list_of(*elements);
    }
    case Op::element_at: {
      if (!circuit_.is_integer(operands[1])) return std::nullopt;
      const ir::Interval reach = circuit_[operands[1]].range;
      NodeId result = Circuit::bail;
      for (ir::Value i = std::min(reach.high, std::ssize(*elements) - 1); i >= std::max<ir::Value>(reach.low, 0); --i) {
        result = i == reach.high && reach.low >= 0
                     ? circuit_.after(operands[1], (*elements)[i])
                     : circuit_.choose(circuit_.equal(operands[1], circuit_.constant(i)), (*elements)[i], result);
      }
      return result;
    }
    case Op::is_empty_list:
      return elements->empty() ? Circuit::yes : Circuit::no;
    case Op::size:
      return circuit_.constant(std::ssize(*elements));
    case Op::member:
      return is_clear(operands[0]) ? std::optional(is_among(operands[0], *elements, sort->element)) : std::nullopt;
    case Op::head:
      return elements->front();
    case Op::last:
      return elements->back();
    case Op::tail:
      return list_of({elements->begin() + 1, elements->end()});
    default:
      return list_of({elements->begin(), elements->end() - 1});
  }
}

NodeId Symbolic::combine_bits(Op op, NodeId left, NodeId right) {
  const NodeId bit = op == Op::join ? circuit_.or_else(left, right)
                                    : circuit_.and_then(left, op == Op::intersect ? right : circuit_.invert(right));
  return circuit_.after(left, circuit_.after(right, bit));
}

std::optional<NodeId> Symbolic::on_sets(const ir::ExprNode& node, const Operands& operands) {
  const ir::Sort sort = node.op == Op::set_of ? node.sort : node.operands.back()->sort;
  if (!ir::is_set_sort(sort) ||
      !std::all_of(operands.begin(), operands.end(), [&](NodeId operand) { return is_clear(operand); })) {
    return std::nullopt;
  }
  if (form_of(sort) != Form::bits) {
    const auto members = node.op == Op::member ? items(operands[1], sort) : std::nullopt;
    return members ? std::optional(is_among(operands[0], *members, sort->element)) : std::nullopt;
  }
  const std::size_t count = part_count(sort);
  const auto bit = [&](std::size_t operand, std::size_t i) {
    return part(operands[operand], sort, Form::bits, i, count);
  };
  const auto set_with = [&](const std::function<NodeId(std::size_t)>& bit_at) {
    Operands bits;
    for (std::size_t i = 0; i < count; ++i) bits.push_back(bit_at(i));
    return circuit_.aggregate(Form::bits, sort, std::move(bits));
  };
  NodeId result = Circuit::no;
  switch (node.op) {
    case Op::member:
      return select(operands[0], sort->element, [&](std::size_t i) { return bit(1, i); });
    case Op::set_of:
      return set_with([&](std::size_t i) {
        NodeId named = is_among(circuit_.constant(ir::values_of(sort->element)[i]), operands, sort->element);
        for (const NodeId member : operands) named = circuit_.after(member, named);
        return named;
      });
    case Op::join:
    case Op::intersect:
    case Op::difference:
      return set_with([&](std::size_t i) {
        const NodeId left = bit(0, i);
        return combine_bits(node.op, left, bit(1, i));
      });
    case Op::complement:
      return set_with([&](std::size_t i) { return circuit_.invert(bit(0, i)); });
    case Op::size:
      for (std::size_t i = 0; i < count; ++i) result = *circuit_.arithmetic(Op::add, result, bit(0, i));
      return result;
    case Op::less:
    case Op::less_equal:
      for (std::size_t i = 0; i < count; ++i) {
        const NodeId left = bit(0, i);
        result = circuit_.or_else(result, combine_bits(Op::difference, left, bit(1, i)));
      }
      if (node.op == Op::less) result = circuit_.or_else(result, equal(operands[0], operands[1], sort));
      return circuit_.invert(result);
    default:
      return std::nullopt;
  }
}

std::optional<NodeId> Symbolic::on_functions(const ir::ExprNode& node, const Operands& operands) {
  const ir::Sort sort = node.operands[0]->sort;
  if (form_of(sort) != Form::array || !std::all_of(operands.begin(), operands.begin() + 1 + std::ssize(sort->domain),
                                                   [&](NodeId operand) { return is_clear(operand); })) {
    return std::nullopt;
  }
  if (node.op == Op::update) {
    Operands results = parts(operands[0], sort);
    const NodeId whole = circuit_[operands[0]].gate == Gate::aggregate ? Circuit::no : operands[0];
    for (std::size_t i = 0; i < results.size(); ++i) {
      const NodeId hit = equal(operands[1], circuit_.constant(ir::values_of(sort->domain[0])[i]), sort->domain[0]);
      results[i] = circuit_.after(operands[1], circuit_.choose(hit, operands[2], results[i]));
    }
    return circuit_.after(whole, circuit_.aggregate(Form::array, sort, std::move(results)));
  }
  const std::function<NodeId(std::size_t, std::size_t)> result_from = [&](std::size_t argument, std::size_t prefix) {
    if (argument == sort->domain.size()) return part(operands[0], sort, Form::array, prefix, part_count(sort));
    const std::size_t size = ir::values_of(sort->domain[argument]).size();
    return select(operands[argument + 1], sort->domain[argument],
                  [&](std::size_t i) { return result_from(argument + 1, prefix * size + i); });
  };
  return result_from(0, 0);
}

}  // namespace railcheck::eval
