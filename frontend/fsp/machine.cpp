#include "frontend/fsp/machine.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

/// The length of the longest prefix of `label` that ends at a dot or at its end and is a key of `keys`, or 0.
template <typename Keys>
std::size_t longest_match(const std::string& label, const Keys& keys) {
  for (std::size_t length = label.size(); length != std::string::npos && length > 0;
       length = label.rfind('.', length - 1)) {
    if (keys.contains(label.substr(0, length))) return length;
  }
  return 0;
}

using Relation = std::unordered_map<std::string, Labels>;

void collect_renamings(const Node& relabelling, Scope& scope, Evaluator& evaluator, Relation& relation,
                       std::size_t& size) {
  for (const Node& item : relabelling.children) {
    evaluator.for_each_label(item[0], scope, [&](const std::string& first) {
      if (item.kind == Syntax::forall) {
        collect_renamings(item[1], scope, evaluator, relation, size);
        return;
      }
      evaluator.for_each_label(item[1], scope, [&](const std::string& old_label) {
        check_limit(++size, max_labels, item, "pairs in a relabelling");
        relation[old_label].push_back(first);
      });
    });
  }
}

template <typename Item, typename Key>
void drop_repeats(std::vector<Item>& items, const Key& key) {
  if (items.size() < 2) return;
  std::set<std::decay_t<decltype(key(items[0]))>> seen;
  std::erase_if(items, [&](const Item& item) { return !seen.insert(key(item)).second; });
}

/// Replaces each action by those that `images` lists for it.
void map_actions(std::vector<Machine::Edge>& edges, const std::vector<std::vector<LocalAction>>& images) {
  std::vector<Machine::Edge> mapped;
  for (const Machine::Edge& edge : edges) {
    for (const LocalAction action : images[edge.action]) mapped.push_back({action, edge.target, edge.site});
  }
  edges = std::move(mapped);
}

[[noreturn]] void refuse_property(const Machine& machine, const Machine::Edge& edge) {
  const Machine::Action& action = machine.actions[edge.action];
  fail("nondeterministic-property", edge.site ? *edge.site : machine.definition->name(),
       "the property " + quote(machine.definition->name().text()) + " must be deterministic, but " +
           (action.hidden ? "it has a hidden step" : quote(action.label) + " leads to two states") +
           "; `property ||` makes a process deterministic");
}

}  // namespace

LocalAction Machine::action(const std::string& label, bool hidden, const Node* site) {
  const auto [entry, is_new] =
      action_index.try_emplace(hidden ? '\\' + label : label, static_cast<LocalAction>(actions.size()));
  if (is_new) {
    actions.push_back({label, hidden, site});
    check_limit(actions.size(), max_labels, *site, "actions in a process");
  }
  return entry->second;
}

LocalState Machine::add_state(std::string name, const Node* site) {
  states.push_back({std::move(name), site, {}});
  return static_cast<LocalState>(states.size() - 1);
}

void rename(Machine& machine, const Renaming& renaming, Budget& budget) {
  const Node& where = machine.definition->name();
  const std::vector<Machine::Action> before = std::exchange(machine.actions, {});
  machine.action_index.clear();
  std::vector<std::vector<LocalAction>> images;
  for (const Machine::Action& action : before) {
    const Labels now = action.hidden ? Labels{action.label} : renaming(action.label);
    note_renaming(action.label, now, machine.retired);
    images.emplace_back();
    for (const std::string& label : now) {
      budget.spend_on_label(label, where);
      images.back().push_back(machine.action(label, action.hidden, action.site));
    }
  }
  std::size_t transitions = 0;
  for (Machine::State& state : machine.states) {
    for (const Machine::Edge& edge : state.edges) transitions += images[edge.action].size();
    check_limit(transitions, max_process_transitions, where, "transitions in a process");
    map_actions(state.edges, images);
  }
  map_actions(machine.unreachable_edges, images);
}

void hide(Machine& machine, const LabelFilter& hides) {
  const std::vector<Machine::Action> before = std::exchange(machine.actions, {});
  machine.action_index.clear();
  std::vector<std::vector<LocalAction>> images;
  for (const Machine::Action& action : before) {
    const bool newly = !action.hidden && hides(action.label);
    if (newly) machine.retired.push_back({action.label, quote(machine.definition->name().text()) + " hides it"});
    images.push_back({machine.action(action.label, action.hidden || newly, action.site)});
  }
  for (Machine::State& state : machine.states) map_actions(state.edges, images);
  map_actions(machine.unreachable_edges, images);
}

void keep_reachable(Machine& machine, LocalState start) {
  std::vector<std::optional<LocalState>> number(machine.states.size());
  std::vector<LocalState> order{start};
  number[start] = 0;
  std::vector<Machine::State> kept;
  for (std::size_t next = 0; next < order.size(); ++next) {
    Machine::State& state = kept.emplace_back(std::move(machine.states[order[next]]));
    drop_repeats(state.edges, [](const Machine::Edge& edge) { return std::pair(edge.action, edge.target); });
    for (Machine::Edge& edge : state.edges) {
      if (edge.target == error_target) continue;
      if (!number[edge.target]) {
        number[edge.target] = static_cast<LocalState>(order.size());
        order.push_back(edge.target);
      }
      edge.target = *number[edge.target];
    }
  }
  for (std::size_t state = 0; state < number.size(); ++state) {
    if (number[state]) continue;
    const std::vector<Machine::Edge>& edges = machine.states[state].edges;
    machine.unreachable_edges.insert(machine.unreachable_edges.end(), edges.begin(), edges.end());
  }
  drop_repeats(machine.unreachable_edges, [](const Machine::Edge& edge) { return std::pair(edge.action, edge.site); });
  if (machine.end) machine.end = number[*machine.end];
  machine.states = std::move(kept);
}

void start_in_error(Machine& machine) {
  const Node& name = machine.definition->name();
  const LocalState start = machine.add_state(std::string(name.text()), &name);
  machine.states[start].edges.push_back({machine.action("", true, &name), error_target, &name});
  keep_reachable(machine, start);
}

void complete_as_property(Machine& machine, Budget& budget) {
  const Node& where = machine.definition->name();
  check_limit(machine.states.size() * machine.actions.size(), max_process_transitions, where,
              "transitions in a process");
  machine.is_property = true;
  machine.end.reset();
  for (Machine::State& state : machine.states) {
    budget.spend(machine.actions.size() / 4, where);
    std::vector<bool> allowed(machine.actions.size());
    for (const Machine::Edge& edge : state.edges) {
      const Machine::Action& action = machine.actions[edge.action];
      const bool is_error_start = action.label.empty() && edge.target == error_target && state.edges.size() == 1;
      if ((action.hidden && !is_error_start) || allowed[edge.action]) refuse_property(machine, edge);
      allowed[edge.action] = true;
    }
    for (LocalAction action = 0; action < allowed.size(); ++action) {
      if (!allowed[action] && !machine.actions[action].hidden) state.edges.push_back({action, error_target, nullptr});
    }
  }
}

Renaming make_renaming(const Node& relabelling, Scope& scope, Evaluator& evaluator) {
  Relation relation;
  std::size_t size = 0;
  collect_renamings(relabelling, scope, evaluator, relation, size);
  for (auto& [old_label, new_labels] : relation) drop_repeats(new_labels, std::identity{});
  return [relation = std::move(relation)](const std::string& label) {
    const std::size_t length = longest_match(label, relation);
    if (length == 0) return Labels{label};
    Labels renamed = relation.at(label.substr(0, length));
    for (std::string& start : renamed) start.append(label, length);
    return renamed;
  };
}

LabelFilter make_filter(const Node& suffix, Scope& scope, Evaluator& evaluator) {
  const Labels listed = evaluator.labels(suffix[0], scope);
  return [prefixes = std::unordered_set<std::string>(listed.begin(), listed.end()),
          inverted = suffix.kind == Syntax::interface](const std::string& label) {
    return (longest_match(label, prefixes) > 0) != inverted;
  };
}

void note_renaming(const std::string& label, const Labels& now, std::vector<RetiredLabel>& retired) {
  if (now.empty() || std::find(now.begin(), now.end(), label) != now.end()) return;
  retired.push_back({label, "it is renamed to " + quote(now.front())});
}

}  // namespace railcheck::fsp
