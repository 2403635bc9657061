#include <algorithm>

#include "frontend/mcrl2/process/move.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

template <class T>
void append_all(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

/// The moves of one operand that have the same names.
struct MoveGroup {
  std::size_t operand;
  NameBag names;
  std::vector<const Move*> moves;
  /// The most components that make one of the moves. In an inner composition that can be several.
  std::size_t parties = 0;
};

/// Indices of groups, each of another operand, in rising order.
using Selection = std::vector<std::size_t>;

/// Finds the selections whose names together pass a filter, without trying the others. It keeps the names that are
/// still owed, and only ever adds a group that pays the first of them; when none is owed, any later operand may join.
/// Taking operands in rising order wherever there is a choice avoids trying a selection in every order.
class SelectionFinder {
 public:
  SelectionFinder(const std::vector<MoveGroup>& groups, std::size_t operands, const Filter& filter, source::Span span)
      : groups_(groups), filter_(filter), span_(std::move(span)), used_(operands) {
    for (const NameBag& extra : filter.extras) {
      for (const ActionName name : std::set(extra.begin(), extra.end())) extras_with_[name].push_back(&extra);
    }
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const NameBag& names = groups[i].names;
      for (const ActionName name : std::set(names.begin(), names.end())) groups_with_[name].push_back(i);
      if (std::all_of(names.begin(), names.end(), [&](ActionName name) { return extras_with_.contains(name); })) {
        free_groups_.push_back(i);
      }
    }
  }

  std::set<Selection> find() {
    for (const NameBag& wanted : filter_.wanted) search({wanted});
    return std::move(found_);
  }

 private:
  struct Debt {
    NameBag owed;
    /// No operand before this one may still join.
    std::size_t first_operand = 0;
    /// Nor may one before `first_payer` pay for `last_paid`.
    ActionName last_paid = 0;
    std::size_t first_payer = 0;
  };

  void search(const Debt& debt) {
    source::stop_point();
    check_move_count(++tries_ / tries_per_move, span_);
    if (debt.owed.empty()) return record_and_extend(debt);
    const ActionName name = debt.owed.front();
    const std::size_t first = std::max(debt.first_operand, name == debt.last_paid ? debt.first_payer : 0);
    for (const std::size_t group : groups_with_[name]) {
      const std::size_t operand = groups_[group].operand;
      if (operand >= first) add(group, {debt.owed, debt.first_operand, name, operand + 1});
    }
    if (filter_.partial) {
      Debt forgiven = debt;
      std::erase(forgiven.owed, name);
      search(forgiven);
    }
  }

  void record_and_extend(const Debt& debt) {
    Selection selection = chosen_;
    std::sort(selection.begin(), selection.end());
    if (!selection.empty() && found_.insert(std::move(selection)).second) parties_ += chosen_.size();
    check_move_count(std::max(found_.size(), parties_ / parties_per_move), span_);
    for (const std::size_t group : free_groups_) {
      if (groups_[group].operand >= debt.first_operand) add(group, {{}, groups_[group].operand + 1});
    }
  }

  void add(std::size_t group, Debt debt) {
    const std::size_t operand = groups_[group].operand;
    if (used_[operand]) return;
    used_[operand] = true;
    chosen_.push_back(group);
    account_for(groups_[group].names, std::move(debt));
    chosen_.pop_back();
    used_[operand] = false;
  }

  /// Each name pays what is owed, or is part of an extra whose other names are then owed.
  void account_for(std::span<const ActionName> names, Debt debt) {
    if (names.empty()) return search(debt);
    if (pay(debt.owed, names.front())) return account_for(names.subspan(1), std::move(debt));
    const auto extras = extras_with_.find(names.front());
    if (extras == extras_with_.end()) return;
    for (const NameBag* extra : extras->second) {
      Debt more = debt;
      append_all(more.owed, *extra);
      std::sort(more.owed.begin(), more.owed.end());
      pay(more.owed, names.front());
      account_for(names.subspan(1), std::move(more));
    }
  }

  static bool pay(NameBag& owed, ActionName name) {
    const auto found = std::find(owed.begin(), owed.end(), name);
    if (found == owed.end()) return false;
    owed.erase(found);
    return true;
  }

  static constexpr std::size_t tries_per_move = 50;
  /// A step of very many processes counts as several, so that the limit bounds memory too.
  static constexpr std::size_t parties_per_move = 16;

  const std::vector<MoveGroup>& groups_;
  const Filter& filter_;
  source::Span span_;
  std::map<ActionName, std::vector<std::size_t>> groups_with_;
  std::map<ActionName, std::vector<const NameBag*>> extras_with_;
  std::vector<std::size_t> free_groups_;
  std::vector<bool> used_;
  Selection chosen_;
  std::set<Selection> found_;

  std::size_t tries_ = 0;
  std::size_t parties_ = 0;
};

std::vector<MoveGroup> group_by_names(const Composer& composer, const std::vector<std::vector<Move>>& operands) {
  std::vector<MoveGroup> groups;
  for (std::size_t operand = 0; operand < operands.size(); ++operand) {
    std::map<NameBag, std::size_t> group_of;
    for (const Move& move : operands[operand]) {
      const auto [place, is_new] = group_of.emplace(composer.names_of(move), groups.size());
      if (is_new) groups.push_back({operand, place->first, {}});
      MoveGroup& group = groups[place->second];
      group.moves.push_back(&move);
      group.parties = std::max(group.parties, move.parts.size());
    }
  }
  return groups;
}

/// Stops counting past `max_moves`.
std::size_t product_size(const std::vector<MoveGroup>& groups, const Selection& selection) {
  std::size_t product = 1;
  for (const std::size_t group : selection) product = std::min(product * groups[group].moves.size(), max_moves + 1);
  return product;
}

/// Plain rules run faster than clustered ones, so only steps of many components are clustered, and only in a
/// composition with more than this many moves.
constexpr std::size_t max_unclustered_moves = 5'000;
constexpr std::size_t fewest_clustered_parties = 3;

std::size_t party_count(const std::vector<MoveGroup>& groups, const Selection& selection) {
  std::size_t count = 0;
  for (const std::size_t group : selection) count += groups[group].parties;
  return count;
}

void add_products(const std::vector<MoveGroup>& groups, std::span<const std::size_t> selection, const Move& so_far,
                  std::vector<Move>& into) {
  source::stop_point();
  for (const Move* move : groups[selection.front()].moves) {
    Move joined = so_far;
    joined.join(*move);
    if (selection.size() == 1) {
      into.push_back(std::move(joined));
    } else {
      add_products(groups, selection.subspan(1), joined, into);
    }
  }
}

}  // namespace

void Move::join(const Move& other) {
  append_all(variables, other.variables);
  append_all(guard, other.guard);
  append_all(actions, other.actions);
  append_all(hidden, other.hidden);
  append_all(parts, other.parts);
  append_all(sums, other.sums);
}

void check_move_count(std::size_t count, const source::Span& span) {
  if (count <= max_moves) return;
  throw source::InputError("expansion-limit", span,
                           "this has more than " + std::to_string(max_moves) +
                               " different steps; if parallel processes are not meant to step at the same time, list "
                               "the actions in an `allow`, and put `hide` outside it");
}

NameBag Composer::names_of(const Move& move) const {
  NameBag names;
  for (const ir::ActionTerm& action : move.actions) names.push_back(action_names[action.action]);
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<Move> Composer::merge(const std::vector<std::vector<Move>>& operands, const Filter& filter,
                                  const source::Span& span, const Clusterer* clusterer) const {
  const std::vector<MoveGroup> groups = group_by_names(*this, operands);
  const std::set<Selection> selections = SelectionFinder(groups, operands.size(), filter, span).find();
  std::size_t total = 0;
  for (const Selection& selection : selections) total += product_size(groups, selection);
  const bool crowded = clusterer != nullptr && total > max_unclustered_moves;
  const auto is_clustered = [&](const Selection& selection) {
    return crowded && selection.size() > 1 && party_count(groups, selection) >= fewest_clustered_parties;
  };

  std::vector<MoveGroup> clustered = groups;
  std::map<std::size_t, std::vector<Move>> clusters;
  std::vector<const Move*> multiplied;
  total = 0;
  for (const Selection& selection : selections) {
    const bool clusters_it = is_clustered(selection);
    for (const std::size_t group : selection) {
      if (!clusters_it || clusters.contains(group)) continue;
      clustered[group].moves.clear();
      for (const Move& move : clusters[group] = clusterer->cluster(groups[group].moves))
        clustered[group].moves.push_back(&move);
      if (clusters[group].size() > 1) append_all(multiplied, clustered[group].moves);
    }
    total += product_size(clusters_it ? clustered : groups, selection);
  }
  if (crowded && total > max_unclustered_moves) clusterer->on_too_many(multiplied);
  check_move_count(total, span);
  std::vector<Move> moves;
  moves.reserve(total);
  for (const Selection& selection : selections)
    add_products(is_clustered(selection) ? clustered : groups, selection, {}, moves);
  return moves;
}

}  // namespace railcheck::mcrl2
