#include "checker/logic/mu/monitor.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace railcheck::logic::mu {
namespace {

/// Each costs a bit in every state of the search. Past this, keeping the transitions is cheaper.
constexpr std::size_t max_monitor_states = 256;
constexpr std::size_t max_monitor_nodes = 2048;

constexpr std::uint32_t found_state = 0;
constexpr std::uint32_t unknown_state = 1;

bool has_choice(const Node& node) { return !node.steps.empty() || node.here.nodes.size() > 1; }

/// The nodes and triggers that these lead to without a step, themselves included.
std::pair<std::set<NodeId>, std::set<TriggerId>> closure(Unfolding& formula, const Targets& targets, Side side) {
  std::set<NodeId> nodes;
  std::set<TriggerId> triggers(targets.triggers.begin(), targets.triggers.end());
  for (std::vector<NodeId> open = targets.nodes; !open.empty();) {
    NodeId id = open.back();
    open.pop_back();
    // Undefined data can leave the other side a choice that it would not otherwise have.
    if (formula[id].side != side && has_choice(formula[id])) id = unknown_node;
    if (!nodes.insert(id).second) continue;
    const Targets& here = formula[id].here;
    open.insert(open.end(), here.nodes.begin(), here.nodes.end());
    triggers.insert(here.triggers.begin(), here.triggers.end());
  }
  return {std::move(nodes), std::move(triggers)};
}

}  // namespace

std::unique_ptr<FormulaMonitor> FormulaMonitor::make(const Terms& terms) {
  for (const Side side : {Side::all, Side::any}) {
    auto monitor = std::make_unique<FormulaMonitor>(terms, side);
    if (monitor->find_states()) return monitor;
  }
  return nullptr;
}

bool FormulaMonitor::find_states() {
  nodes_ = {goal_of(side_), unknown_node};
  // The loop also meets the nodes that it brings into being.
  for (NodeId id = root_node; id < formula_.size(); ++id) {
    const Node& node = formula_[id];
    if (node.side != side_ && has_choice(node)) return false;
    if (node.priority != no_priority && favoured_by(node.priority) == side_) return false;
    if (!formula_.after_any_label(id) || formula_.obstacle() || formula_.size() > max_monitor_nodes) return false;
    if (!node.steps.empty()) nodes_.push_back(id);
  }
  const std::set<TriggerId> met = closure(formula_, {{root_node}, {}}, side_).second;
  for (TriggerId trigger = 0; trigger < formula_.terms().triggers.size(); ++trigger) {
    if (!met.contains(trigger)) triggers_.push_back(trigger);
  }
  return nodes_.size() + triggers_.size() <= max_monitor_states;
}

std::uint32_t FormulaMonitor::state_of_trigger(TriggerId trigger) const {
  return static_cast<std::uint32_t>(nodes_.size() + (std::ranges::lower_bound(triggers_, trigger) - triggers_.begin()));
}

std::vector<std::uint32_t> FormulaMonitor::states_of(const Targets& targets) {
  const auto [nodes, triggers] = closure(formula_, targets, side_);
  std::set<std::uint32_t> states;
  for (const NodeId id : nodes) {
    const Node& node = formula_[id];
    const auto state = std::ranges::lower_bound(nodes_, id);
    if (state != nodes_.end() && *state == id) {
      states.insert(static_cast<std::uint32_t>(state - nodes_.begin()));
    } else if (!node.steps.empty()) {
      throw std::logic_error("a formula's monitor lacks a state");
    } else if (node.side != side_ && node.here.nodes.empty()) {
      states.insert(found_state);
    }
  }
  for (const TriggerId trigger : triggers) {
    if (std::ranges::binary_search(triggers_, trigger)) states.insert(state_of_trigger(trigger));
  }
  return {states.begin(), states.end()};
}

search::Monitor FormulaMonitor::goal() {
  return {.state_count = static_cast<std::uint32_t>(nodes_.size() + triggers_.size()),
          .initial = states_of({{root_node}, {}}),
          .violating = {found_state},
          .next = [this](std::uint32_t state, const ir::Label& label) {
            if (state <= unknown_state || state >= nodes_.size()) return std::vector<std::uint32_t>{};
            return states_of(formula_.after(nodes_[state], label));
          }};
}

std::optional<source::Diagnostic> FormulaMonitor::obstacle(const search::MonitorOutcome& outcome) const {
  return outcome.reached[unknown_state] ? formula_.obstacle() : std::nullopt;
}

std::vector<bool> FormulaMonitor::met_triggers(const search::MonitorOutcome& outcome) const {
  std::vector<bool> met(formula_.terms().triggers.size(), true);
  for (const TriggerId trigger : triggers_) met[trigger] = outcome.reached[state_of_trigger(trigger)];
  return met;
}

}  // namespace railcheck::logic::mu
