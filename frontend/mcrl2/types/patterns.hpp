#pragma once

#include <optional>

#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

/// An equation over the parameters of a function, with its patterns turned into tests.
struct Clause {
  /// Tests of one subject with different outcomes exclude each other.
  struct Test {
    ir::Expr subject;
    ir::Value outcome = 0;
    ir::Expr holds;
  };

  std::vector<Test> tests;
  /// What else must hold: repeated variables, and the equation's own condition.
  ir::Expr condition;
  ir::Expr result;
  /// A pattern is a computation such as `n + 1`, which mCRL2's rewriter never matches.
  bool computed = false;

  bool always_applies() const;
};

/// Nothing if a pattern cannot give a value to its variables, as `f(g(x))` cannot.
std::optional<Clause> match(const ExprList& patterns, const ExprList& subjects, const ir::Expr& condition,
                            const ir::Expr& result);

/// Gives the result of the first clause that applies. It branches on a subject as long as all clauses test it, and
/// otherwise tries them in turn, so that no clause is ever copied.
ir::Expr decision_tree(std::vector<Clause> clauses, const ir::Expr& otherwise);

}  // namespace railcheck::mcrl2
