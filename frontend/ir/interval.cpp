#include "frontend/ir/interval.hpp"

#include "frontend/ir/number.hpp"

namespace railcheck::ir {
namespace {

constexpr Value endless_bound = Interval::endless;

/// A finite end that overflows must stay on its own side: the least value of a range is never "above all".
Interval clamped(Value low, Value high) {
  return {std::clamp(low, -endless_bound, endless_bound - 1), std::clamp(high, 1 - endless_bound, endless_bound)};
}

Interval interval_sum(Interval left, Interval right) {
  return clamped(std::min(left.low, right.low) == -endless_bound ? -endless_bound : left.low + right.low,
                 std::max(left.high, right.high) == endless_bound ? endless_bound : left.high + right.high);
}

Value saturated_product(Value left, Value right) {
  Value product = 0;
  if (__builtin_mul_overflow(left, right, &product)) return (left < 0) == (right < 0) ? endless_bound : -endless_bound;
  return product;
}

Value bound_quotient(Value bound, Value divisor) {
  return bound == endless_bound || bound == -endless_bound ? bound : number::floor_divide(bound, divisor);
}

template <typename Operation>
Interval over_corners(Interval left, Interval right, Operation operation) {
  const auto [low, high] = std::minmax({operation(left.low, right.low), operation(left.low, right.high),
                                        operation(left.high, right.low), operation(left.high, right.high)});
  return clamped(low, high);
}

}  // namespace

std::optional<Interval> result_interval(Op op, Interval left, Interval right) {
  switch (op) {
    case Op::add:
      return interval_sum(left, right);
    case Op::subtract:
      return interval_sum(left, {-right.high, -right.low});
    case Op::multiply:
      return over_corners(left, right, saturated_product);
    case Op::minimum:
      return Interval{std::min(left.low, right.low), std::min(left.high, right.high)};
    case Op::maximum:
      return Interval{std::max(left.low, right.low), std::max(left.high, right.high)};
    case Op::floor_divide:
      if (right.low < 1) return std::nullopt;
      return over_corners(left, right, bound_quotient);
    case Op::modulo:
      if (right.low < 1) return std::nullopt;
      if (left.low >= 0 && left.high < right.low) return left;
      return Interval{0, right.high == endless_bound ? endless_bound : right.high - 1};
    default:
      return std::nullopt;
  }
}

}  // namespace railcheck::ir
