#pragma once

#include <functional>
#include <span>

#include "checker/eval/interpreter.hpp"
#include "frontend/ir/lts.hpp"

namespace railcheck::search {

/// The explored part of a state space. States, edges and labels are numbered in breadth-first order, the same for any
/// number of threads.
struct Graph {
  ir::Lts lts;
  /// States from this one on were reached but not expanded: they have no edges here, whatever they have in the system.
  ir::StateId expanded = 0;
  std::function<ir::State(ir::StateId)> state;

  bool complete() const { return expanded == lts.state_count(); }
};

/// The edges of a shortest path from the initial state.
std::vector<ir::EdgeId> shortest_path(const Graph& graph, ir::StateId target);

/// Replays a path from the initial state, and then a loop if there is one, on the reference interpreter.
/// Throws std::logic_error if the interpreter cannot follow.
eval::Trace trace_along(const ir::System& system, const Graph& graph, std::span<const ir::EdgeId> stem,
                        std::span<const ir::EdgeId> loop = {});

}  // namespace railcheck::search
