#pragma once

#include <array>

#include "checker/relate/compare/formula.hpp"

namespace railcheck::relate {

/// Why two sides are not related. Either part may be missing if finding it was cut short.
struct Evidence {
  /// The side that has the counterexample, and where the formula holds.
  std::size_t side = 0;
  std::optional<Counterexample> counterexample;
  bool shortest = true;
  std::optional<Formula> formula;
};

struct Decision {
  /// Nothing only if a side has open states.
  std::optional<bool> related;
  Evidence evidence;
};

/// The sides must number their labels alike. Throws source::Stopped if a stop comes before the verdict.
Decision decide(const std::array<Behaviour, 2>& sides, const Relation& relation);

}  // namespace railcheck::relate
