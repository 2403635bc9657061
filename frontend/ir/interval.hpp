#pragma once

#include <algorithm>
#include <optional>

#include "frontend/ir/expr.hpp"

namespace railcheck::ir {

/// The integers from `low` to `high`. An end at `endless` or its negation is no bound.
struct Interval {
  static constexpr Value endless = Value{1} << 61U;

  Value low = -endless;
  Value high = endless;

  bool bounded() const { return low > -endless && high < endless; }
  bool contains(Value value) const { return low <= value && value <= high; }
  bool operator==(const Interval&) const = default;
};

inline Interval hull(Interval left, Interval right) {
  return {std::min(left.low, right.low), std::max(left.high, right.high)};
}

/// What an operation on two integers can give, if it is defined for all of them and its range is easy to tell.
std::optional<Interval> result_interval(Op op, Interval left, Interval right);

}  // namespace railcheck::ir
