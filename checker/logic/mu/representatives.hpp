#pragma once

#include <span>
#include <vector>

#include "checker/logic/mu/terms.hpp"
#include "frontend/ir/evaluate.hpp"

namespace railcheck::logic::mu {

/// A quantifier or step whose condition leaves its variables too many values to try.
struct OpenQuantifier {
  const Terms& terms;
  const Term& term;
  /// Those of its variables that have a value by now.
  std::span<const ir::Variable> bound;
  /// The next to get one.
  const ir::Variable& variable;
  const ir::Expr& condition;
};

struct Representatives {
  std::vector<ir::Value> values;
  /// No other value can change the quantifier's verdict.
  bool suffice = false;
};

/// Values that stand for the whole sort of a variable. `labels` has all that the system's transitions show, or is null
/// if that is not known. `evaluator` has the values of the variables around.
Representatives find_representatives(const OpenQuantifier& quantifier, const std::vector<ir::Label>* labels,
                                     ir::Evaluator& evaluator);

}  // namespace railcheck::logic::mu
