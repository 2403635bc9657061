#pragma once

#include <optional>
#include <vector>

#include "checker/search/graph.hpp"
#include "frontend/ir/violation_automaton.hpp"

namespace railcheck::logic::fltl {

/// A run that violates a formula.
struct Lasso {
  std::vector<ir::EdgeId> stem;
  /// Empty if the stem is enough, or ends where nothing more can happen.
  std::vector<ir::EdgeId> loop;
  /// The stem violates the formula whatever follows.
  bool is_bad_prefix = false;
};

ir::ViolationAutomaton::Letter letter_of(const ir::ViolationAutomaton& automaton, const ir::Label& label);

/// Searches the product of a graph, which may be partial, with an automaton. A run into ERROR counts only as a bad
/// prefix. With `fair_choice`, a violation needs a positive probability when all choices are made at random, and a run
/// that stops repeats its last position. Without it, any infinite run will do.
std::optional<Lasso> find_violation(const search::Graph& graph, ir::ViolationAutomaton& automaton, bool fair_choice);

}  // namespace railcheck::logic::fltl
