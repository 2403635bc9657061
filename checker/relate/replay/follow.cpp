#include "checker/relate/replay/follow.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <unordered_map>

#include "checker/eval/stepper.hpp"
#include "checker/relate/graphs.hpp"
#include "checker/relate/labels/spelling.hpp"

namespace railcheck::relate {
namespace {

/// A breadth-first search of the product of the system and the script.
class Follower {
 public:
  Follower(const ir::System& system, const Script& script) : system_(system), stepper_(system), script_(script) {
    text_number(std::string(tau_text));
    for (const Script::Entry& entry : script.entries) wanted_.push_back(text_number(tidy_label(entry.action)));
  }

  Replay run(std::uint64_t max_states) && {
    try {
      search(std::min<std::uint64_t>(max_states, none - 1));
    } catch (const source::Stopped& stopped) {
      result_.stop = stopped.reason();
    }
    const source::StopShield shield;
    if (!result_.run.loop_start) append_path_to(furthest_);
    result_.states = nodes_.size();
    return std::move(result_);
  }

 private:
  /// A transition of the system. Its labels are numbered texts, of which tau is 0.
  struct Move {
    std::uint32_t shown;
    std::uint32_t hidden;
    StateId target;
  };
  struct Known {
    const ir::State* state;
    std::optional<std::vector<Move>> moves;
  };
  struct Node {
    StateId state;
    std::uint32_t position;
    /// The edge of the product that found it.
    EdgeId edge;
  };
  struct Edge {
    std::uint32_t source;
    std::uint32_t move;
    bool takes_entry;
  };

  void search(std::uint64_t max_states) {
    add_node(state_number(eval::initial_state(system_)), 0, none);
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      source::stop_point();
      if (is_goal(nodes_[node])) {
        furthest_ = node;
        result_.outcome = Replay::Outcome::possible;
        return;
      }
      expand(node);
      // Looking each time that the product has doubled costs a constant factor, and ends on infinite systems too.
      const bool full = nodes_.size() > max_states;
      if (((node & (node + 1)) == 0 || node + 1 == nodes_.size() || full) && find_lasso()) return;
      if (full) throw source::Stopped(source::StopReason::max_states);
    }
    conclude_impossible();
  }

  bool is_goal(const Node& node) const {
    if (node.position < wanted_.size()) return false;
    const ir::State& state = *known_[node.state].state;
    if (script_.end == Script::End::deadlock) return eval::is_deadlock(system_, state);
    return script_.end == Script::End::anywhere || state.error;
  }

  void expand(std::uint32_t index) {
    const Node node = nodes_[index];
    const std::vector<Move>& moves = moves_of(node.state);
    for (std::uint32_t number = 0; number < moves.size(); ++number) {
      const Move& move = moves[number];
      const std::uint32_t wanted = node.position < wanted_.size() ? wanted_[node.position] : none;
      if (move.shown == wanted || (move.shown == 0 && move.hidden == wanted)) {
        const std::uint32_t next = node.position + 1;
        add_edge({index, number, true}, move.target, next == wanted_.size() ? script_.loop_start.value_or(next) : next);
        if (next > result_.followed) {
          result_.followed = next;
          furthest_ = product_.edge_target.back();
        }
      }
      if (move.shown == 0) add_edge({index, number, false}, move.target, node.position);
    }
    product_.first_edge.push_back(product_.edge_count());
  }

  void add_edge(Edge edge, StateId state, std::size_t position) {
    product_.edge_target.push_back(add_node(state, static_cast<std::uint32_t>(position), product_.edge_count()));
    product_.edge_label.push_back(tau_label);
    edges_.push_back(edge);
  }

  std::uint32_t add_node(StateId state, std::uint32_t position, EdgeId edge) {
    const auto [entry, added] = node_numbers_.try_emplace(pack(position, state), nodes_.size());
    if (added) nodes_.push_back({state, position, edge});
    return entry->second;
  }

  const std::vector<Move>& moves_of(StateId state) {
    if (!known_[state].moves) {
      std::vector<Move> moves;
      for (eval::Step& step : stepper_.successors(*known_[state].state)) {
        moves.push_back({label_number(step.label), label_number(step.hidden), state_number(std::move(step.target))});
      }
      known_[state].moves = std::move(moves);
    }
    return *known_[state].moves;
  }

  StateId state_number(ir::State state) {
    const auto [entry, added] = state_numbers_.try_emplace(std::move(state), known_.size());
    if (added) known_.push_back({&entry->first, std::nullopt});
    return entry->second;
  }

  std::uint32_t label_number(const ir::Label& label) {
    const auto [entry, added] = label_numbers_.try_emplace(label);
    if (added) entry->second = text_number(ir::to_string(label, system_.actions));
    return entry->second;
  }

  std::uint32_t text_number(std::string text) {
    const auto [entry, added] = text_numbers_.try_emplace(tidy_label(text), texts_.size());
    if (added) texts_.emplace_back();
    texts_[entry->second] = std::move(text);
    return entry->second;
  }

  /// A cycle of the product that takes an entry takes the whole loop.
  bool find_lasso() {
    if (!script_.loop_start || result_.followed < wanted_.size()) return false;
    ir::Lts product = product_;
    product.first_edge.resize(nodes_.size() + 1, product.edge_count());
    const std::vector<StateId> component = tau_components(product).of_state;
    for (EdgeId edge = 0; edge < edges_.size(); ++edge) {
      if (!edges_[edge].takes_entry || component[edges_[edge].source] != component[product.edge_target[edge]]) continue;
      const source::StopShield shield;
      append_path_to(edges_[edge].source);
      result_.run.loop_start = result_.run.steps.size();
      for (const EdgeId step : cycle_through(product, edge)) append_step(step);
      result_.outcome = Replay::Outcome::possible;
      return true;
    }
    return false;
  }

  std::vector<EdgeId> cycle_through(const ir::Lts& product, EdgeId first) const {
    std::vector<EdgeId> found_by(nodes_.size(), none);
    std::vector<std::uint32_t> queue{product.edge_target[first]};
    found_by[queue.front()] = first;
    for (std::size_t next = 0; found_by[edges_[first].source] == none; ++next) {
      for (const EdgeId edge : edges_of(product, queue[next])) {
        if (found_by[product.edge_target[edge]] != none) continue;
        found_by[product.edge_target[edge]] = edge;
        queue.push_back(product.edge_target[edge]);
      }
    }
    std::vector<EdgeId> cycle{found_by[edges_[first].source]};
    while (cycle.back() != first) cycle.push_back(found_by[edges_[cycle.back()].source]);
    std::reverse(cycle.begin(), cycle.end());
    return cycle;
  }

  void conclude_impossible() {
    if (result_.followed < wanted_.size()) {
      result_.outcome = Replay::Outcome::blocked;
    } else if (script_.loop_start) {
      result_.outcome = Replay::Outcome::loop_ends;
      furthest_ = static_cast<std::uint32_t>(nodes_.size() - 1);
    } else {
      result_.outcome = Replay::Outcome::other_end;
    }
    std::set<std::string> enabled;
    for (const Node& node : nodes_) {
      if (node.position != result_.followed) continue;
      for (const Move& move : moves_of(node.state)) {
        if (move.shown != 0) enabled.insert(texts_[move.shown]);
      }
    }
    result_.enabled.assign(enabled.begin(), enabled.end());
  }

  void append_path_to(std::uint32_t node) {
    std::vector<EdgeId> path;
    for (; node != 0; node = edges_[path.back()].source) path.push_back(nodes_[node].edge);
    std::for_each(path.rbegin(), path.rend(), [&](EdgeId edge) { append_step(edge); });
  }

  void append_step(EdgeId edge) {
    const ir::State& before = *known_[nodes_[edges_[edge].source].state].state;
    result_.run.steps.push_back(std::move(stepper_.successors(before)[edges_[edge].move]));
  }

  const ir::System& system_;
  eval::Stepper stepper_;
  const Script& script_;
  std::vector<std::uint32_t> wanted_;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::uint32_t> text_numbers_;
  std::unordered_map<ir::Label, std::uint32_t, ir::LabelHash> label_numbers_;
  std::unordered_map<ir::State, StateId, ir::StateHash> state_numbers_;
  std::deque<Known> known_;
  std::unordered_map<std::uint64_t, std::uint32_t, WordHash> node_numbers_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  ir::Lts product_;
  std::uint32_t furthest_ = 0;
  Replay result_;
};

std::size_t argument_count(std::string_view action) {
  const std::string_view arguments = action.substr(name_part(action).size());
  return arguments.size() < 2 ? 0 : split_outside_brackets(arguments.substr(1, arguments.size() - 2), ",").size();
}

/// The actions that some rule shows or hides. One with parameters is known by its name and their number.
std::set<std::pair<std::string, std::size_t>> actions_in_rules(const ir::System& system) {
  std::vector<bool> used(system.actions.size());
  for (const ir::Rule& rule : system.rules) {
    for (const ir::ActionTerm& term : rule.actions) used[term.action] = true;
    for (const ir::ActionTerm& term : rule.hidden) used[term.action] = true;
  }
  std::set<std::pair<std::string, std::size_t>> actions;
  for (ir::ActionId id = 0; id < used.size(); ++id) {
    const ir::ActionDeclaration& action = system.actions[id];
    if (!used[id] && !action.impossible_because.empty()) continue;
    for (std::string& name : actions_of(action.name)) actions.emplace(std::move(name), action.parameters.size());
  }
  return actions;
}

std::string why_foreign(const ir::System& system, const std::string& action) {
  const std::string name(name_part(action));
  std::vector<std::string> names;
  for (const ir::ActionDeclaration& declared : system.actions) {
    if (declared.name != name) {
      names.push_back(declared.name);
    } else if (!declared.impossible_because.empty()) {
      return '`' + name + "` never happens: " + declared.impossible_because;
    } else {
      return "the model's `" + name + "` has " + std::to_string(declared.parameters.size()) +
             (declared.parameters.size() == 1 ? " argument" : " arguments");
    }
  }
  const std::string advice = source::did_you_mean(action, names);
  return "the model has no action `" + action + '`' + (advice.empty() ? source::did_you_mean(name, names) : advice);
}

}  // namespace

Replay follow(const ir::System& system, const Script& script, std::uint64_t max_states) {
  return Follower(system, script).run(max_states);
}

std::optional<source::Diagnostic> find_foreign_action(const ir::System& system, const Script& script) {
  const auto known = actions_in_rules(system);
  for (const Script::Entry& entry : script.entries) {
    for (const std::string& action : actions_of(entry.action)) {
      if (known.contains({action, 0}) || known.contains({std::string(name_part(action)), argument_count(action)})) {
        continue;
      }
      return source::Diagnostic{source::Severity::warning, "unknown-action", why_foreign(system, action), entry.span};
    }
  }
  return std::nullopt;
}

}  // namespace railcheck::relate
