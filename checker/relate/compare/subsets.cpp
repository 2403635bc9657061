#include "checker/relate/compare/subsets.hpp"

#include <algorithm>
#include <numeric>

namespace railcheck::relate {

Subsets::Subsets(const Behaviour& behaviour, bool weak)
    : behaviour_(behaviour),
      weak_(weak),
      singletons_(behaviour.lts->state_count()),
      closures_(weak ? singletons_.size() : 0, none),
      seen_(singletons_.size()) {
  std::iota(singletons_.begin(), singletons_.end(), 0);
}

std::span<const StateId> Subsets::members(SubsetId subset) const {
  if (subset < singletons_.size()) return {&singletons_[subset], 1};
  return *larger_[subset - singletons_.size()].members;
}

bool Subsets::has_open_member(SubsetId subset) const {
  if (subset < singletons_.size()) return behaviour_.is_open(subset);
  return larger_[subset - singletons_.size()].has_open_member;
}

SubsetId Subsets::after(SubsetId subset, LabelId label) {
  const ir::Lts& lts = *behaviour_.lts;
  if (subset < singletons_.size()) {
    const Interval edges = edges_labelled(lts, subset, label);
    if (edges.size() == 0) return none;
    if (edges.size() == 1) return closure_of(lts.edge_target[edges.first]);
  }
  if (const auto known = steps_.find(pack(subset, label)); known != steps_.end()) return known->second;
  std::vector<StateId> targets;
  for (const StateId state : members(subset)) {
    for (const EdgeId edge : edges_labelled(lts, state, label)) targets.push_back(lts.edge_target[edge]);
  }
  work_ += members(subset).size() + targets.size();
  const SubsetId result = targets.empty() ? none : close_and_intern(std::move(targets));
  steps_.emplace(pack(subset, label), result);
  return result;
}

SubsetId Subsets::closure_of(StateId state) {
  if (!weak_) return state;
  if (closures_[state] == none) closures_[state] = close_and_intern({state});
  return closures_[state];
}

SubsetId Subsets::close_and_intern(std::vector<StateId> states) {
  const auto is_new = [&](StateId state) {
    ++work_;
    if (seen_[state]) return false;
    seen_[state] = true;
    return true;
  };
  std::erase_if(states, [&](StateId state) { return !is_new(state); });
  for (std::size_t next = 0; weak_ && next < states.size(); ++next) {
    for (const EdgeId edge : edges_labelled(*behaviour_.lts, states[next], tau_label)) {
      if (is_new(behaviour_.lts->edge_target[edge])) states.push_back(behaviour_.lts->edge_target[edge]);
    }
  }
  for (const StateId state : states) seen_[state] = false;
  if (states.size() == 1) return states.front();

  std::sort(states.begin(), states.end());
  const bool open = std::any_of(states.begin(), states.end(), [&](StateId state) { return behaviour_.is_open(state); });
  const auto [entry, added] = numbers_.try_emplace(std::move(states), singletons_.size() + larger_.size());
  if (added) larger_.push_back({&entry->first, open});
  return entry->second;
}

}  // namespace railcheck::relate
