#pragma once

#include <map>

#include "frontend/ir/expr.hpp"

namespace railcheck::ir {

struct Substitution {
  std::map<std::uint32_t, Expr> variables;  ///< by id
  std::map<std::uint32_t, Expr> slots;
};

/// Replaces all at once, and renames bound variables so that nothing is captured.
Expr substitute(const Expr& expr, const Substitution& substitution);

/// Evaluates what is constant, and drops the branches and operands that this settles. Keeps the meaning.
/// Every function that the expression reaches must have its body.
Expr fold_constants(const Expr& expr);

/// Equality of structure, up to the names of bound variables.
bool same_structure(const Expr& left, const Expr& right);

}  // namespace railcheck::ir
