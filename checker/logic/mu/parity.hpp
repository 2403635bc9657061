#pragma once

#include <vector>

#include "checker/logic/mu/digraph.hpp"

namespace railcheck::logic::mu {

/// Each vertex has a successor.
struct ParityGame {
  Digraph moves;
  std::vector<Side> owner;
  std::vector<Priority> priority;
};

struct ParitySolution {
  std::vector<Side> winner;
  /// For a vertex that its owner wins, the successor to move to.
  std::vector<Vertex> strategy;
};

/// Takes linear time if no strongly connected component has priorities of both sides.
ParitySolution solve(const ParityGame& game);

/// Whether each side's strategy wins all that the solution gives it. Trusts nothing of the solver.
bool verify(const ParityGame& game, const ParitySolution& solution);

}  // namespace railcheck::logic::mu
