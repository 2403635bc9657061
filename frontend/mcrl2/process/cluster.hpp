#pragma once

#include "frontend/mcrl2/process/component.hpp"

namespace railcheck::mcrl2 {

/// Fewer moves that do the same as `moves`. Moves of one component that exclude each other, by their places or their
/// conditions, can be one move whose expressions branch. That keeps a step of many components from needing a rule for
/// each combination of their moves.
std::vector<Move> cluster_moves(const std::vector<const Move*>& moves, std::vector<ComponentParts>& components,
                                ir::System& system);

}  // namespace railcheck::mcrl2
