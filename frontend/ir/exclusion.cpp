#include "frontend/ir/exclusion.hpp"

#include <algorithm>

#include "frontend/ir/rewrite.hpp"

namespace railcheck::ir {
namespace {

constexpr int max_claim_pairs = 1'000;

/// That a condition has this value.
struct Claim {
  Expr condition;
  bool value;

  Claim(Expr expr, bool wanted) : condition(std::move(expr)), value(wanted) {
    for (; condition->op == Op::logical_not; value = !value) condition = Expr(condition->operands[0]);
  }
  bool needs_all_operands() const { return condition->op == (value ? Op::logical_and : Op::logical_or); }
  bool needs_any_operand() const { return condition->op == (value ? Op::logical_or : Op::logical_and); }
};

/// A claim about the order of two integers, or of two values of an enumeration.
struct OrderClaim {
  Expr subject;
  /// A constant, if either of the two is.
  Expr other;
  bool may_be_less;
  bool may_be_equal;
  bool may_be_greater;

  OrderClaim mirrored() const { return {other, subject, may_be_greater, may_be_equal, may_be_less}; }
  bool shares_an_order_with(const OrderClaim& claim) const {
    return (may_be_less && claim.may_be_less) || (may_be_equal && claim.may_be_equal) ||
           (may_be_greater && claim.may_be_greater);
  }
  bool admits(Value value) const {
    return value < other->value ? may_be_less : value == other->value ? may_be_equal : may_be_greater;
  }
};

bool is_small_constant(const Expr& expr) { return expr->op == Op::constant && !is_boxed(expr->value); }

std::optional<OrderClaim> as_order_claim(const Claim& claim) {
  const Op op = claim.condition->op;
  if (op != Op::equal && op != Op::less && op != Op::less_equal) return std::nullopt;
  const std::vector<Expr>& sides = claim.condition->operands;
  const auto is_ordered = [](const Expr& side) { return is_integer_sort(side->sort) || is_enumeration(side->sort); };
  if (!std::ranges::all_of(sides, is_ordered)) return std::nullopt;
  const OrderClaim order{sides[0], sides[1], (op != Op::equal) == claim.value, (op != Op::less) == claim.value,
                         !claim.value};
  return is_small_constant(sides[0]) ? order.mirrored() : order;
}

bool orders_conflict(const OrderClaim& left, const OrderClaim& right) {
  if (same_structure(left.subject, right.other) && same_structure(left.other, right.subject))
    return !left.shares_an_order_with(right.mirrored());
  if (!same_structure(left.subject, right.subject)) return false;
  if (same_structure(left.other, right.other)) return !left.shares_an_order_with(right);
  if (!is_small_constant(left.other) || !is_small_constant(right.other)) return false;
  // The two constants cut the integers into ranges, and each range has one of these.
  for (const Value bound : {left.other->value, right.other->value}) {
    for (const Value value : {bound - 1, bound, bound + 1}) {
      if (left.admits(value) && right.admits(value)) return false;
    }
  }
  return true;
}

bool atoms_conflict(const Claim& left, const Claim& right) {
  if (same_structure(left.condition, right.condition)) return left.value != right.value;
  if (left.condition->op == Op::is_constructor && right.condition->op == Op::is_constructor) {
    return left.value && right.value && left.condition->index != right.condition->index &&
           same_structure(left.condition->operands[0], right.condition->operands[0]);
  }
  const std::optional<OrderClaim> one = as_order_claim(left);
  const std::optional<OrderClaim> other = as_order_claim(right);
  return one && other && orders_conflict(*one, *other);
}

bool claims_conflict(const Claim& left, const Claim& right, int& pairs_left) {
  if (--pairs_left < 0) return false;
  const auto against = [&pairs_left](const Claim& whole, const Claim& other) {
    return [&](const Expr& operand) { return claims_conflict({operand, whole.value}, other, pairs_left); };
  };
  if (left.needs_any_operand()) return std::ranges::all_of(left.condition->operands, against(left, right));
  if (right.needs_any_operand()) return std::ranges::all_of(right.condition->operands, against(right, left));
  if (!left.needs_all_operands() && !right.needs_all_operands()) return atoms_conflict(left, right);
  return (left.needs_all_operands() && std::ranges::any_of(left.condition->operands, against(left, right))) ||
         (right.needs_all_operands() && std::ranges::any_of(right.condition->operands, against(right, left)));
}

}  // namespace

bool exclude_each_other(const Expr& left, const Expr& right) {
  int pairs_left = max_claim_pairs;
  return claims_conflict({left, true}, {right, true}, pairs_left);
}

}  // namespace railcheck::ir
