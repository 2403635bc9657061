#pragma once

#include <vector>

#include "checker/search/graph.hpp"

namespace railcheck::logic::fltl {

/// States that all reach each other, and nothing else.
struct TerminalSet {
  /// The one nearest to the initial state.
  ir::StateId entry = 0;
  std::size_t size = 0;
  /// In rising order.
  std::vector<ir::ActionId> actions;
};

struct TerminalSets {
  /// How much of the graph had been expanded.
  ir::StateId expanded = 0;
  /// The nearest first. Of those with the same actions, only the nearest is here. ERROR is not.
  std::vector<TerminalSet> sets;
  /// For each state, the number of its strongly connected component.
  std::vector<std::uint32_t> component;
};

/// In a partial graph, those that are expanded in full.
TerminalSets find_terminal_sets(const search::Graph& graph);

}  // namespace railcheck::logic::fltl
