#pragma once

#include <optional>
#include <vector>

#include "checker/logic/mu/product.hpp"

namespace railcheck::logic::mu {

struct PlayStep {
  Position to;
  /// Nothing for a step to an operand in the same state.
  std::optional<ir::EdgeId> edge;
};

/// One way through a formula and a system that bears out a verdict. It ends at a constant, in a loop, or where the
/// losing side has so many options that no one run can show them all to fail.
struct Play {
  std::vector<PlayStep> stem;
  /// Returns to where the stem ends.
  std::vector<PlayStep> loop;

  Position end() const { return stem.empty() ? Position{} : stem.back().to; }
};

std::vector<ir::EdgeId> edges_of(const std::vector<PlayStep>& steps);

/// A play that `winner` wins, among the positions that `agrees` says it wins. One without a loop has the fewest
/// transitions possible.
Play find_play(Product& product, Side winner, const std::function<bool(Position)>& agrees);
/// The decision must have a verdict.
Play find_play(Product& product, const Decision& decision);

}  // namespace railcheck::logic::mu
