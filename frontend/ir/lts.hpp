#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/ir/label.hpp"

namespace railcheck::ir {

using StateId = std::uint32_t;
using EdgeId = std::uint32_t;
using LabelId = std::uint32_t;

inline constexpr LabelId tau_label = 0;

/// An explicit transition system. State 0 is the initial one. The same transition may be there more than once.
struct Lts {
  /// The edges of state s are first_edge[s] up to first_edge[s + 1].
  std::vector<EdgeId> first_edge{0};
  std::vector<StateId> edge_target;
  std::vector<LabelId> edge_label;
  /// No two are equal, and the first is tau, whether or not an edge has it.
  std::vector<Label> labels{Label{}};
  std::optional<StateId> error_state;
  /// In rising order, the states without successors that have ended properly.
  std::vector<StateId> finished_states;

  StateId state_count() const { return static_cast<StateId>(first_edge.size() - 1); }
  EdgeId edge_count() const { return static_cast<EdgeId>(edge_target.size()); }
};

}  // namespace railcheck::ir
