#pragma once

#include "frontend/ir/formula_tree.hpp"
#include "frontend/mcrl2/formula/plain_labels.hpp"
#include "frontend/mcrl2/types/declarations.hpp"

namespace railcheck::mcrl2::formula {

/// What the names in a formula refer to.
struct Vocabulary {
  const Declarations& declarations;
  /// How many of the declared actions are the model's.
  std::size_t model_actions = 0;
  /// Set if the model's actions are plain labels, which then take the place of declared ones.
  PlainLabels* labels = nullptr;
};

/// Checks sorts and monotony, and pushes negations down. The result means nothing if there were errors.
ir::StateFormula elaborate(const syntax::Node& formula, const Vocabulary& vocabulary, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2::formula
