#pragma once

#include <algorithm>
#include <set>
#include <unordered_map>

#include "checker/search/search.hpp"

namespace railcheck::test {

/// A state space as the reference interpreter gives it, to judge the engine by.
struct NaiveSpace {
  std::vector<ir::State> states;
  std::vector<std::size_t> depths;
  std::vector<std::vector<eval::Step>> steps;
  std::unordered_map<ir::State, std::size_t, ir::StateHash> ids;
  std::size_t transitions = 0;
  /// Of the first state in which evaluation fails.
  std::optional<std::size_t> failure_depth;

  /// Nothing if there are more than `limit` states.
  static std::optional<NaiveSpace> of(const ir::System& system, const std::vector<ir::Expr>& invariants,
                                      std::size_t limit) {
    NaiveSpace space;
    space.add(eval::initial_state(system), 0);
    for (std::size_t id = 0; id < space.states.size(); ++id) {
      if (space.states.size() > limit) return std::nullopt;
      try {
        for (const ir::Expr& invariant : invariants) {
          if (!space.states[id].error) eval::holds(invariant, space.states[id]);
        }
        space.steps.push_back(eval::successors(system, space.states[id]));
      } catch (const source::InputError&) {
        space.failure_depth = space.depths[id];
        break;
      }
      space.transitions += space.steps.back().size();
      for (const eval::Step& step : space.steps.back()) space.add(step.target, space.depths[id] + 1);
    }
    return space;
  }

  /// The depth of the first state that passes the test, plus `extra`.
  template <typename Test>
  std::optional<std::size_t> distance_to(const Test& test, std::size_t extra = 0) const {
    for (std::size_t id = 0; id < states.size(); ++id) {
      if (!states[id].error && test(id)) return depths[id] + extra;
    }
    return std::nullopt;
  }

  std::optional<std::size_t> distance_to_violation(const search::Monitor& monitor) const {
    std::set<std::pair<std::size_t, std::uint32_t>> seen;
    for (const std::uint32_t at : monitor.initial) seen.emplace(0, at);
    auto level = seen;
    for (std::size_t depth = 0; !level.empty(); ++depth) {
      decltype(level) next;
      for (const auto& [id, at] : level) {
        if (std::count(monitor.violating.begin(), monitor.violating.end(), at) > 0) return depth;
        for (const eval::Step& step : steps[id]) {
          for (const std::uint32_t to : monitor.next(at, step.label)) {
            if (seen.emplace(ids.at(step.target), to).second) next.emplace(ids.at(step.target), to);
          }
        }
      }
      level = next;
    }
    return std::nullopt;
  }

 private:
  void add(const ir::State& state, std::size_t depth) {
    if (!ids.emplace(state, states.size()).second) return;
    states.push_back(state);
    depths.push_back(depth);
  }
};

inline std::optional<std::size_t> length_of(const std::optional<eval::Trace>& trace) {
  return trace ? std::optional(trace->steps.size()) : std::nullopt;
}

}  // namespace railcheck::test
