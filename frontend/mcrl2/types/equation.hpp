#pragma once

#include "frontend/mcrl2/types/terms.hpp"

namespace railcheck::mcrl2 {

struct Equation {
  /// Null for a value given with -D.
  const syntax::Node* node = nullptr;
  /// Those of its `var` section.
  const Scope* variables = nullptr;
  LeftSide left;
  ir::Expr condition = ir::boolean(true);
  ir::Expr right;

  ExprList patterns() const { return flattened(left.lists); }
};

/// Puts the equations of one function, all with as many arguments, in the order in which mCRL2's rewriter tries them.
/// It matters only where they overlap.
void order_as_rewriter(std::vector<const Equation*>& equations);

}  // namespace railcheck::mcrl2
