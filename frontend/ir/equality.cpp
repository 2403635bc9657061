#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"
#include "frontend/ir/unknown.hpp"

namespace railcheck::ir {
namespace {

Value compare_undefined_operands(Op op, Value left, Value right) {
  for (const Value operand : {left, right}) {
    if (is_undefined(operand) && !is_unknown(operand)) return spread(operand);
  }
  return compare_with_unknown(op, left, right);
}

Value all_equal(std::span<const Value> left, std::span<const Value> right, const source::Span& span) {
  Value result = 1;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Value same = equal_values(left[i], right[i], span);
    if (same == 0) return 0;
    if (same != 1) result = result == 1 ? same : more_telling(result, same);
  }
  return result;
}

Value base_function(Value function) {
  return has_kind(function, BoxKind::updated_function) ? box_of(function).items()[0] : function;
}

bool has_exact_updates(Value function) {
  if (!has_kind(function, BoxKind::updated_function)) return true;
  const auto updates = box_of(function).items().subspan(1);
  return std::all_of(updates.begin(), updates.end(), is_exact);
}

}  // namespace

Value equal_values(Value left, Value right, const source::Span& span) {
  if (is_exact(left) && is_exact(right)) return left == right ? 1 : 0;
  if (left == right && !is_vague(left)) return 1;
  if (is_undefined(left) || is_undefined(right)) return compare_undefined_operands(Op::equal, left, right);
  if (!is_boxed(left) || !is_boxed(right)) return 0;
  const Box& first = box_of(left);
  const Box& second = box_of(right);
  if (first.kind == BoxKind::list) {
    return first.tag == second.tag ? all_equal(list_elements(left), list_elements(right), span) : 0;
  }
  if (first.kind == BoxKind::record || first.kind == BoxKind::table) {
    return first.tag == second.tag ? all_equal(first.items(), second.items(), span) : 0;
  }
  if (is_partial(left) || is_partial(right)) return spread(is_partial(left) ? left : right);
  if (base_function(left) == base_function(right) && has_exact_updates(left) && has_exact_updates(right)) return 0;
  return undefined_at(span);
}

Value ordered_values(Op op, Value left, Value right, const source::Span& span) {
  if (is_undefined(left) || is_undefined(right)) return compare_undefined_operands(op, left, right);
  if (is_partial(left) || is_partial(right)) return spread(is_partial(left) ? left : right);
  if (left != right && (!is_exact(left) || !is_exact(right))) return undefined_at(span);
  return compare(left, right) < (op == Op::less ? 0 : 1) ? 1 : 0;
}

Value is_among(Value element, std::span<const Value> candidates, const source::Span& span) {
  Value result = 0;
  for (const Value candidate : candidates) {
    const Value same = equal_values(element, candidate, span);
    if (same == 1) return 1;
    if (same != 0) result = result == 0 ? same : more_telling(result, same);
  }
  return result;
}

}  // namespace railcheck::ir
