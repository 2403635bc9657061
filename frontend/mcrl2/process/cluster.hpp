#pragma once

#include "frontend/mcrl2/process/component.hpp"

namespace railcheck::mcrl2 {

/// Fewer moves that do the same as `moves`, which all have the same action names. Moves of one component from different
/// places exclude each other, so they can be one move whose expressions branch on the place. That keeps a step of many
/// components from needing a rule for each combination of their places.
std::vector<Move> cluster_moves(const std::vector<const Move*>& moves, std::vector<ComponentParts>& components,
                                ir::System& system);

}  // namespace railcheck::mcrl2
