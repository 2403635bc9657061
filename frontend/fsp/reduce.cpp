#include "frontend/fsp/reduce.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "frontend/fsp/limits.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::fsp {
namespace {

bool is_silent(const Machine& machine, const Machine::Edge& edge) { return machine.actions[edge.action].hidden; }

void drop_silent_loops(Machine& machine) {
  for (LocalState state = 0; state < machine.states.size(); ++state) {
    std::erase_if(machine.states[state].edges,
                  [&](const Machine::Edge& edge) { return edge.target == state && is_silent(machine, edge); });
  }
}

/// Action i of the machine is action i of the result.
ir::Lts as_lts(const Machine& machine) {
  ir::Lts lts;
  std::vector<ir::LabelId> label_of(machine.actions.size(), ir::tau_label);
  for (LocalAction action = 0; action < machine.actions.size(); ++action) {
    if (machine.actions[action].hidden) continue;
    label_of[action] = static_cast<ir::LabelId>(lts.labels.size());
    lts.labels.push_back({ir::Action{action, {}}});
  }
  for (const Machine::State& state : machine.states) {
    for (const Machine::Edge& edge : state.edges) {
      if (edge.target == error_target) lts.error_state = static_cast<ir::StateId>(machine.states.size());
      lts.edge_target.push_back(edge.target == error_target ? *lts.error_state : edge.target);
      lts.edge_label.push_back(label_of[edge.action]);
    }
    lts.first_edge.push_back(lts.edge_count());
  }
  if (lts.error_state) lts.first_edge.push_back(lts.edge_count());
  if (machine.end) lts.finished_states.push_back(*machine.end);
  return lts;
}

/// The states that `starts` reach by tau steps out of states for which `passes` holds, in rising order.
template <typename Passes>
std::vector<LocalState> silent_closure(const Machine& machine, const std::vector<LocalState>& starts,
                                       const Passes& passes) {
  source::stop_point();
  std::unordered_set<LocalState> seen(starts.begin(), starts.end());
  std::vector<LocalState> closure(seen.begin(), seen.end());
  for (std::size_t next = 0; next < closure.size(); ++next) {
    if (closure[next] == error_target || !passes(closure[next])) continue;
    for (const Machine::Edge& edge : machine.states[closure[next]].edges) {
      if (is_silent(machine, edge) && seen.insert(edge.target).second) closure.push_back(edge.target);
    }
  }
  std::sort(closure.begin(), closure.end());
  return closure;
}

/// The states that offer only tau, and can get to one that offers more or nothing.
std::vector<bool> bypassed_states(const Machine& machine) {
  const std::size_t count = machine.states.size();
  std::vector<bool> only_silent(count);
  for (std::size_t state = 1; state < count; ++state) {
    const std::vector<Machine::Edge>& edges = machine.states[state].edges;
    only_silent[state] = !edges.empty() && std::all_of(edges.begin(), edges.end(), [&](const Machine::Edge& edge) {
      return is_silent(machine, edge);
    });
  }
  std::vector<std::vector<LocalState>> sources(count);
  std::vector<LocalState> pending;
  for (LocalState state = 0; state < count; ++state) {
    if (!only_silent[state]) continue;
    for (const Machine::Edge& edge : machine.states[state].edges) {
      (edge.target != error_target && only_silent[edge.target] ? sources[edge.target] : pending).push_back(state);
    }
  }
  std::vector<bool> bypassed(count);
  while (!pending.empty()) {
    const LocalState state = pending.back();
    pending.pop_back();
    if (bypassed[state]) continue;
    bypassed[state] = true;
    pending.insert(pending.end(), sources[state].begin(), sources[state].end());
  }
  return bypassed;
}

class SubsetBuilder {
 public:
  SubsetBuilder(const Machine& machine, Budget& budget) : machine_(machine), budget_(budget) {}

  /// ERROR if the states can get there silently.
  LocalState subset_after(const std::vector<LocalState>& states) {
    std::vector<LocalState> members = silent_closure(machine_, states, [](LocalState) { return true; });
    if (members.back() == error_target) return error_target;
    const auto [entry, is_new] = numbers_.try_emplace(std::move(members), static_cast<LocalState>(subsets_.size()));
    if (is_new) {
      budget_.spend(1 + entry->first.size() / 16, machine_.definition->name());
      check_limit(subsets_.size(), max_process_states, machine_.definition->name(), "states in a process");
      subsets_.push_back(&entry->first);
    }
    return entry->second;
  }

  /// Expands all subsets. As in LTSA, the only END is the subset that has nothing but END.
  void run(std::vector<Machine::State>& states, std::optional<LocalState>& end) {
    for (LocalState subset = 0; subset < subsets_.size(); ++subset) {
      const std::vector<LocalState>& members = *subsets_[subset];
      states.push_back(expand(members));
      if (!states.back().edges.empty() || !has_end(members)) continue;
      if (members.size() == 1) {
        end = subset;
      } else {
        lost_end_ = true;
      }
    }
  }

  bool lost_end() const { return lost_end_; }

 private:
  Machine::State expand(const std::vector<LocalState>& members) {
    std::map<LocalAction, std::pair<const Node*, std::vector<LocalState>>> targets;
    for (const LocalState member : members) {
      for (const Machine::Edge& edge : machine_.states[member].edges) {
        if (is_silent(machine_, edge)) continue;
        auto& [site, states] = targets[edge.action];
        if (!site) site = edge.site;
        states.push_back(edge.target);
      }
    }
    Machine::State state{machine_.states[members[0]].name, machine_.states[members[0]].site, {}};
    for (const auto& [action, step] : targets) state.edges.push_back({action, subset_after(step.second), step.first});
    return state;
  }

  bool has_end(const std::vector<LocalState>& members) const {
    return machine_.end && std::binary_search(members.begin(), members.end(), *machine_.end);
  }

  const Machine& machine_;
  Budget& budget_;
  std::map<std::vector<LocalState>, LocalState> numbers_;
  std::vector<const std::vector<LocalState>*> subsets_;
  bool lost_end_ = false;
};

}  // namespace

void adopt_behaviour(Machine& machine, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions) {
  const Node& name = machine.definition->name();
  std::vector<LocalAction> action_of;
  action_of.reserve(lts.labels.size());
  for (const ir::Label& label : lts.labels) {
    action_of.push_back(machine.action(label.empty() ? "" : ir::to_string(label, actions), label.empty(), &name));
  }
  machine.end.reset();
  if (!lts.finished_states.empty()) machine.end = lts.finished_states.front();
  const auto target_of = [&](ir::StateId state) {
    if (state == lts.error_state) return error_target;
    return std::binary_search(lts.finished_states.begin(), lts.finished_states.end(), state) ? *machine.end : state;
  };
  machine.states.clear();
  for (ir::StateId state = 0; state < lts.state_count(); ++state) {
    source::stop_point();
    machine.add_state(state == machine.end ? "END" : "state " + std::to_string(state), &name);
    for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
      const LocalAction action = action_of[lts.edge_label[edge]];
      machine.states.back().edges.push_back({action, target_of(lts.edge_target[edge]), machine.actions[action].site});
    }
  }
  if (lts.error_state == 0) {
    start_in_error(machine);
  } else {
    keep_reachable(machine, 0);
  }
}

void minimise(Machine& machine, const ir::EngineServices& engine) {
  const ir::Lts before = as_lts(machine);
  const ir::Lts quotient = engine.minimise_weak(before);
  // If nothing merges, the states keep their names.
  if (quotient.state_count() < before.state_count()) {
    std::vector<ir::ActionDeclaration> actions;
    actions.reserve(machine.actions.size());
    for (const Machine::Action& action : machine.actions) actions.push_back({action.label});
    adopt_behaviour(machine, quotient, actions);
    for (Machine::State& state : machine.states) {
      for (Machine::Edge& edge : state.edges) {
        if (machine.is_property && edge.target == error_target) edge.site = nullptr;
      }
    }
  }
  drop_silent_loops(machine);
}

void bypass_silent_states(Machine& machine, Budget& budget) {
  drop_silent_loops(machine);
  const std::vector<bool> bypassed = bypassed_states(machine);
  const auto passes = [&](LocalState state) { return state != error_target && bypassed[state]; };
  std::unordered_map<LocalState, std::vector<LocalState>> exits;
  for (LocalState state = 0; state < machine.states.size(); ++state) {
    if (bypassed[state]) continue;
    std::vector<Machine::Edge> edges;
    for (const Machine::Edge& edge : machine.states[state].edges) {
      if (!passes(edge.target)) {
        edges.push_back(edge);
        continue;
      }
      const auto [known, is_new] = exits.try_emplace(edge.target);
      if (is_new) {
        known->second = silent_closure(machine, {edge.target}, passes);
        std::erase_if(known->second, passes);
        known->second.shrink_to_fit();
      }
      budget.spend(known->second.size() / 4, machine.definition->name());
      for (const LocalState exit : known->second) edges.push_back({edge.action, exit, edge.site});
    }
    machine.states[state].edges = std::move(edges);
  }
  keep_reachable(machine, 0);
}

void determinise(Machine& machine, const ir::EngineServices& engine, Budget& budget, source::Diagnostics& diagnostics) {
  SubsetBuilder builder(machine, budget);
  if (builder.subset_after({0}) == error_target) {
    start_in_error(machine);
    return;
  }
  std::vector<Machine::State> states;
  std::optional<LocalState> end;
  builder.run(states, end);
  if (builder.lost_end() && !machine.definition->has_modifier("property")) {
    const Node& name = machine.definition->name();
    diagnostics.warning("end-becomes-stop", name.span,
                        "`deterministic` merges the END of " + quote(name.text()) +
                            " with STOP or with hidden steps, which as in LTSA makes it a deadlock");
  }
  machine.states = std::move(states);
  machine.end = end;
  keep_reachable(machine, 0);
  minimise(machine, engine);
}

}  // namespace railcheck::fsp
