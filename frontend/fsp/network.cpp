#include "frontend/fsp/network.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

/// A leaf and each of its actions cost about as much memory as this many labels.
constexpr std::size_t work_per_action = 8;

template <typename Item>
void move_append(std::vector<Item>& to, std::vector<Item>& from) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

bool is_solo(const Move& move) { return move.parts.size() == 1 && move.conditions.empty(); }

/// Two labels have become one. A leaf's own moves are joined, so that synchronisations do not multiply.
void merge_entries(Entry& entry, const Entry& other) {
  if (!other.only_watcher) entry.only_watcher.reset();
  for (const Move& move : other.moves) {
    if (entry.moves.empty() || !is_solo(move) || !is_solo(entry.moves.back()) ||
        entry.moves.back().parts[0].leaf != move.parts[0].leaf) {
      entry.moves.push_back(move);
      continue;
    }
    std::vector<LocalAction>& actions = entry.moves.back().parts[0].actions;
    actions.insert(actions.end(), move.parts[0].actions.begin(), move.parts[0].actions.end());
  }
}

/// LTSA's rule: the groups that can end have all ended, and their alphabets cover those of the others.
ir::Expr finished_together(const std::vector<Group>& groups) {
  std::vector<ir::Expr> conditions;
  std::unordered_set<std::string_view> covered;
  for (const Group& group : groups) {
    if (!group.finished) continue;
    conditions.push_back(group.finished);
    for (const Entry& entry : group.alphabet) covered.insert(entry.label);
  }
  if (conditions.empty()) return nullptr;
  for (const Group& group : groups) {
    for (const Entry& entry : group.alphabet) {
      if (!covered.contains(entry.label)) return nullptr;
    }
  }
  return ir::conjunction(conditions);
}

}  // namespace

Group Network::add_leaf(const MachinePtr& machine, std::string process, const Node& where) {
  check_limit(leaves_.size() + 1, max_components, where, "components");
  std::size_t size = 0;
  for (const Machine::State& state : machine->states) size += 1 + state.edges.size();
  budget_.spend(size / 2 + (1 + machine->actions.size()) * work_per_action, where);
  const auto id = static_cast<ir::ComponentId>(leaves_.size());
  Leaf& leaf = leaves_.emplace_back(Leaf{machine, Stepper(machine, id, summands_), "", std::move(process), {}});
  summands_ += static_cast<ir::SummandId>(leaf.stepper.origins().size());
  Group group{{id}, {}, {}, machine->retired, nullptr};
  for (LocalAction index = 0; index < machine->actions.size(); ++index) {
    const Machine::Action& action = machine->actions[index];
    leaf.aliases.push_back({{action.label, action.hidden}});
    std::vector<Move> moves;
    if (leaf.stepper.has_step(index)) moves.push_back({{{id, {index}}}, {}, action.hidden ? action.label : ""});
    if (action.hidden) {
      move_append(group.silent, moves);
    } else {
      group.alphabet.push_back({action.label, action.site, std::move(moves), id, {}});
      if (machine->is_property) group.alphabet.back().only_watcher = id;
    }
  }
  if (machine->end && *machine->end != 0) group.finished = leaf.stepper.is_among({*machine->end});
  return group;
}

Entry Network::synchronise(const std::vector<Entry*>& partners, std::size_t& count, const Node& where) {
  Entry joint = std::move(*partners[0]);
  for (std::size_t i = 1; i < partners.size(); ++i) {
    const Entry& partner = *partners[i];
    if (joint.only_watcher && !partner.only_watcher) joint.site = partner.site;
    if (!partner.only_watcher) joint.only_watcher.reset();
    if (partner.moves.empty()) joint.blocker = partner.blocker;
    check_limit(count + joint.moves.size() * partner.moves.size(), max_synchronisations, where, "synchronisations");
    std::vector<Move> moves;
    for (Move& left : joint.moves) {
      for (const Move& right : partner.moves) {
        const bool is_last = &right == &partner.moves.back();
        budget_.spend(right.parts.size() + (is_last ? 0 : left.parts.size()), where);
        Move& both = is_last ? moves.emplace_back(std::exchange(left, {})) : moves.emplace_back(left);
        both.parts.insert(both.parts.end(), right.parts.begin(), right.parts.end());
        both.conditions.insert(both.conditions.end(), right.conditions.begin(), right.conditions.end());
      }
    }
    joint.moves = std::move(moves);
  }
  count += joint.moves.size();
  return joint;
}

Group Network::parallel(std::vector<Group> groups, const Node& where) {
  if (groups.size() == 1) return std::move(groups[0]);
  Group whole;
  whole.finished = finished_together(groups);
  std::unordered_map<std::string, std::size_t> numbers;
  std::vector<std::vector<Entry*>> partners;
  for (Group& group : groups) {
    budget_.spend(group.alphabet.size(), where);
    move_append(whole.leaves, group.leaves);
    move_append(whole.silent, group.silent);
    move_append(whole.retired, group.retired);
    for (Entry& entry : group.alphabet) {
      const auto [number, is_new] = numbers.try_emplace(entry.label, partners.size());
      if (is_new) partners.emplace_back();
      partners[number->second].push_back(&entry);
    }
  }
  std::size_t count = whole.silent.size();
  for (const std::vector<Entry*>& entries : partners) whole.alphabet.push_back(synchronise(entries, count, where));
  return whole;
}

void Network::rename(Group& group, const Renaming& renaming, const Node& where) {
  std::unordered_map<std::string, std::size_t> numbers;
  for (const Entry& entry : std::exchange(group.alphabet, {})) {
    const Labels renamed = renaming(entry.label);
    for (const std::string& label : renamed) {
      budget_.spend_on_label(label, where);
      for (const Move& move : entry.moves) budget_.spend(work_per_action + move.parts.size(), where);
      const auto [number, is_new] = numbers.try_emplace(label, group.alphabet.size());
      check_limit(numbers.size(), max_labels, where, "actions in a process");
      if (is_new) {
        group.alphabet.emplace_back(entry).label = label;
      } else {
        merge_entries(group.alphabet[number->second], entry);
      }
    }
  }
  for (const ir::ComponentId leaf : group.leaves) {
    for (std::vector<Leaf::Alias>& aliases : leaves_[leaf].aliases) {
      for (const Leaf::Alias& alias : std::exchange(aliases, {})) {
        for (std::string& label : alias.hidden ? Labels{alias.label} : renaming(alias.label)) {
          budget_.spend_on_label(label, where);
          aliases.push_back({std::move(label), alias.hidden});
        }
      }
    }
  }
}

void Network::label(Group& group, const std::string& prefix, const Node& where) {
  const auto prepend = [&](std::string& label) {
    if (!label.empty()) label.insert(0, prefix + ".");
    budget_.spend_on_label(label, where);
  };
  for (Entry& entry : group.alphabet) prepend(entry.label);
  for (Move& move : group.silent) prepend(move.hidden);
  for (RetiredLabel& retired : group.retired) prepend(retired.label);
  for (const ir::ComponentId id : group.leaves) {
    Leaf& leaf = leaves_[id];
    leaf.prefix = leaf.prefix.empty() ? prefix : prefix + "." + leaf.prefix;
    budget_.spend_on_label(leaf.prefix, where);
    for (std::vector<Leaf::Alias>& aliases : leaf.aliases) {
      for (Leaf::Alias& alias : aliases) prepend(alias.label);
    }
  }
}

void Network::share(Group& group, const Labels& prefixes, const Node& where) {
  if (prefixes.empty()) return;
  const Renaming with_prefixes = [&](const std::string& label) {
    Labels shared = prefixes;
    for (std::string& prefix : shared) prefix += "." + label;
    return shared;
  };
  rename(group, with_prefixes, where);
}

void Network::relabel(Group& group, const Renaming& renaming, const Node& where) {
  for (const Entry& entry : group.alphabet) note_renaming(entry.label, renaming(entry.label), group.retired);
  rename(group, renaming, where);
}

void Network::hide(Group& group, const LabelFilter& hides, const std::string& by, const Node& where) {
  for (Entry& entry : std::exchange(group.alphabet, {})) {
    if (!hides(entry.label)) {
      group.alphabet.push_back(std::move(entry));
      continue;
    }
    for (Move& move : entry.moves) move.hidden = entry.label;
    move_append(group.silent, entry.moves);
    group.retired.push_back({entry.label, quote(by) + " hides it"});
    if (entry.only_watcher) hidden_unmatched_.push_back({entry.label, entry.site, {}, 0, entry.only_watcher});
  }
  for (const ir::ComponentId leaf : group.leaves) {
    budget_.spend(leaves_[leaf].aliases.size(), where);
    for (std::vector<Leaf::Alias>& aliases : leaves_[leaf].aliases) {
      for (Leaf::Alias& alias : aliases) alias.hidden = alias.hidden || hides(alias.label);
    }
  }
}

ir::Expr Network::enabled(const Move& move) {
  std::vector<ir::Expr> conditions;
  conditions.reserve(move.parts.size() + move.conditions.size());
  for (const Move::Part& part : move.parts) conditions.push_back(transfer(part).enabled.guard);
  conditions.insert(conditions.end(), move.conditions.begin(), move.conditions.end());
  return ir::conjunction(conditions);
}

void Network::prioritise(Group& group, const LabelFilter& listed, bool high, const Node& where) {
  std::vector<ir::Expr> preferred;
  std::vector<Move*> yielding;
  const auto sort_in = [&](std::vector<Move>& moves, bool is_preferred) {
    for (Move& move : moves) {
      budget_.spend(move.parts.size() + move.conditions.size(), where);
      if (is_preferred) {
        preferred.push_back(enabled(move));
      } else {
        yielding.push_back(&move);
      }
    }
  };
  for (Entry& entry : group.alphabet) sort_in(entry.moves, listed(entry.label) == high);
  sort_in(group.silent, !high);
  const ir::Expr none_preferred = ir::negation(ir::disjunction(preferred));
  if (ir::is_constant(none_preferred, 1)) return;
  for (Move* move : yielding) move->conditions.push_back(none_preferred);
}

bool merges_labels(const std::vector<Group>& groups, const Renaming& renaming) {
  std::unordered_set<std::string_view> before;
  std::unordered_set<std::string> after;
  for (const Group& group : groups) {
    for (const Entry& entry : group.alphabet) {
      if (!before.insert(entry.label).second) continue;
      for (std::string& label : renaming(entry.label)) {
        if (!after.insert(std::move(label)).second) return true;
      }
    }
  }
  return false;
}

}  // namespace railcheck::fsp
