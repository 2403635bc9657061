#pragma once

#include <functional>

#include "frontend/ir/evaluate.hpp"

namespace railcheck::ir {

/// How often one search may evaluate its condition.
inline constexpr std::uint64_t default_max_probes = 4'000'000;

enum class Enumerated {
  all,
  stopped,    ///< by the visitor
  unbounded,  ///< the condition does not confine the variables to few enough values
};

/// Gets the condition's value, true or undefined. If it is true, the variables are bound. Returns whether to go on.
using SolutionVisitor = std::function<bool(Value condition)>;

/// Visits, in a fixed order, each valuation of `variables` under which `condition` is not false.
/// Variables of infinite sorts must be confined by the condition: by equations, bounds, membership or their shape.
Enumerated for_each_solution(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition,
                             const SolutionVisitor& visit, std::uint64_t max_probes = default_max_probes);

/// Whether some valuation gives `condition` the value `wanted`: true, false, or undefined if the condition is so for
/// some valuation and none is a witness. Nothing if the search does not end.
std::optional<Value> has_witness(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition,
                                 bool wanted);

}  // namespace railcheck::ir
