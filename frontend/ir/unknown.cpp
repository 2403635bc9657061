#include "frontend/ir/unknown.hpp"

#include <array>

#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"

namespace railcheck::ir {
namespace {

using Shape = Unknown::Shape;

std::optional<Interval> range_of(Value value) {
  if (is_unknown(value)) {
    const Unknown unknown = unknown_of(value);
    if (unknown.shape == Shape::integer || unknown.shape == Shape::derived) return unknown.range;
  } else if (value > -Interval::endless && value < Interval::endless) {
    return Interval{value, value};
  }
  return std::nullopt;
}

Value ask_to_split(Value unknown, std::optional<Value> hint) {
  return make_unknown({.id = unknown_of(unknown).id, .promising = true, .hint = hint});
}

Value first_blocker(Value left, Value right) {
  if (!is_unknown(left)) return blocked_on(right);
  return is_unknown(right) ? more_telling(blocked_on(left), blocked_on(right)) : blocked_on(left);
}

Value derived_from(Value unknown, Interval range) {
  if (range.low == range.high) return range.low;
  return make_unknown({.id = unknown_of(unknown).id, .shape = Shape::derived, .range = range});
}

Value combine_ranges(Op op, Value left, Value right) {
  const auto first = range_of(left);
  const auto second = range_of(right);
  const auto range = first && second ? result_interval(op, *first, *second) : std::nullopt;
  if (!range) return first_blocker(left, right);
  // Blame the operand that makes the result endless, since only splitting that one can bound it.
  const bool blame_left =
      is_unknown(left) && (!is_unknown(right) || second->bounded() || (!first->bounded() && first->low <= second->low));
  return derived_from(blame_left ? left : right, *range);
}

Value compare_ranges(Op op, Value left, Interval first, Value right, Interval second) {
  if (first.high < second.low) return op == Op::equal ? 0 : 1;
  if (first.low > second.high || (op == Op::less && first.low == second.high)) return 0;
  if (op == Op::less_equal && first.high == second.low) return 1;
  if (!first.bounded() && !second.bounded()) {
    return is_unknown(right) && second.low < first.low ? blocked_on(right) : first_blocker(left, right);
  }
  const bool split_left = is_unknown(left) && (!is_unknown(right) || first.bounded());
  const Value split = split_left ? left : right;
  const Value other = split_left ? right : left;
  if (unknown_of(split).shape == Shape::integer) {
    return ask_to_split(split, is_unknown(other) ? std::nullopt : std::optional(other));
  }
  // A bounded result of an endless choice, such as `n mod 3`, may never settle.
  return unknown_of(split).range.bounded() ? blocked_on(split) : ask_to_split(split, std::nullopt);
}

Value equal_to_choice(Value choice, Value other) {
  const Unknown unknown = unknown_of(choice);
  if (unknown.shape == Shape::list) {
    const Value length = other == empty_list ? 0 : box_of(other).tag;
    return unknown.range.contains(length) ? ask_to_split(choice, std::nullopt) : 0;
  }
  if (unknown.shape != Shape::atom || !is_exact(other)) return blocked_on(choice);
  const std::vector<Value> excluded = list_elements(unknown.excluded);
  return std::find(excluded.begin(), excluded.end(), other) == excluded.end() ? ask_to_split(choice, other) : 0;
}

}  // namespace

Value make_unknown(const Unknown& unknown) {
  return make_box(
      BoxKind::unknown, unknown.id,
      std::array<Value, 7>{static_cast<Value>(unknown.shape), unknown.range.low, unknown.range.high, unknown.excluded,
                           unknown.promising, unknown.hint.has_value(), unknown.hint.value_or(0)});
}

Unknown unknown_of(Value value) {
  const auto items = box_of(value).items();
  return {box_of(value).tag,    static_cast<Shape>(items[0]),
          {items[1], items[2]}, items[3],
          items[4] != 0,        items[5] != 0 ? std::optional(items[6]) : std::nullopt};
}

bool is_promising(Value unknown) { return unknown_of(unknown).promising; }

Value blocked_on(Value unknown) {
  return unknown_of(unknown).shape == Shape::blocked ? unknown : make_unknown({.id = box_of(unknown).tag});
}

Value prepend_to_unknown(Value head, Value list) {
  Unknown longer = unknown_of(list);
  longer.excluded = prepend(head, longer.excluded);
  ++longer.range.low;
  return make_unknown(longer);
}

std::optional<Value> read_unknown_list(const ExprNode& node, std::span<const Value> operands) {
  const Value list = node.op == Op::prepend || node.op == Op::member ? operands[1] : operands[0];
  if (!is_unknown(list) || unknown_of(list).shape != Shape::list) return std::nullopt;
  if (node.op == Op::prepend) return prepend_to_unknown(operands[0], list);
  Unknown unknown = unknown_of(list);
  const std::vector<Value> start = list_elements(unknown.excluded);
  if (start.empty()) return std::nullopt;
  if (node.op == Op::is_empty_list) return 0;
  if (node.op == Op::head) return start.front();
  if (node.op == Op::element_at && operands[1] >= 0 && operands[1] < std::ssize(start)) return start[operands[1]];
  if (node.op == Op::member) {
    const Value among = is_among(operands[0], start, node.span);
    return among == 0 ? blocked_on(list) : among;
  }
  if (node.op != Op::tail) return std::nullopt;
  unknown.excluded = box_of(unknown.excluded).items()[1];
  --unknown.range.low;
  return make_unknown(unknown);
}

Value compute_with_unknown(const ExprNode& node, std::span<const Value> operands) {
  const Value first = operands[0];
  if (operands.size() == 2) return combine_ranges(node.op, first, operands[1]);
  if (node.op == Op::negate) return combine_ranges(Op::subtract, 0, first);
  if (node.op == Op::size && unknown_of(first).shape == Shape::list)
    return derived_from(first, unknown_of(first).range);
  const auto range = range_of(first);
  if (range && node.op == Op::absolute) {
    return derived_from(first, {std::max({Value{0}, range->low, -range->high}), std::max(range->high, -range->low)});
  }
  if (range && node.op == Op::narrow) {
    const bool fits = node.sort == int_sort() || range->low >= (node.sort == pos_sort() ? 1 : 0);
    if (fits) return first;
  }
  return blocked_on(first);
}

Value compare_with_unknown(Op op, Value left, Value right) {
  // Constants without fields are small integers too, but an unknown of such a sort is an atom and has no range.
  const auto first = range_of(left);
  const auto second = range_of(right);
  if (first && second) return compare_ranges(op, left, *first, right, *second);
  if (op == Op::equal && is_unknown(left) != is_unknown(right)) {
    return is_unknown(left) ? equal_to_choice(left, right) : equal_to_choice(right, left);
  }
  return first_blocker(left, right);
}

}  // namespace railcheck::ir
