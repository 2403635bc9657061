#pragma once

#include <functional>

#include "frontend/ir/evaluate.hpp"

namespace railcheck::ir {

enum class Enumerated {
  all,
  stopped,    ///< by the visitor
  unbounded,  ///< the condition does not confine the variables to few enough values
};

/// Gets the condition's value, true or undefined, while the variables are bound. Returns whether to go on.
using SolutionVisitor = std::function<bool(Value condition)>;

/// Visits, in a fixed order, each valuation of `variables` under which `condition` is not false.
/// Variables of infinite sorts must be confined by the condition: by equations, bounds, membership or their shape.
Enumerated for_each_solution(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition,
                             const SolutionVisitor& visit);

}  // namespace railcheck::ir
