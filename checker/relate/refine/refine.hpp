#pragma once

#include "checker/relate/graphs.hpp"

/// The coarsest bisimulations. The classes come in any order.
namespace railcheck::relate {

/// Refines `start` by a logarithmic number of quick rounds, and if those do not settle it, by `split_strongly`.
Classes refine_strongly(const ir::Lts& lts, const Classes& start);

/// Refines `start` in O(m log n).
Classes split_strongly(const ir::Lts& lts, const Classes& start);

/// In O(m log n). There must be no cycle of tau edges, and each state's edges must be in the order of their labels.
Classes refine_branching(const ir::Lts& lts);

/// In linear memory. Every tau edge must lead to a state with a lower number.
Classes refine_weakly(const ir::Lts& lts);

}  // namespace railcheck::relate
