#pragma once

#include "frontend/ir/expr.hpp"

namespace railcheck::ir {

/// Whether their form shows that each condition is false wherever the other is true, as for `c` and `!c`, or `n < 3`
/// and `n == 5`. False if that is not plain to see.
bool exclude_each_other(const Expr& left, const Expr& right);

}  // namespace railcheck::ir
