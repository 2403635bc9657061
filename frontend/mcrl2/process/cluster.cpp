#include "frontend/mcrl2/process/cluster.hpp"

#include <algorithm>

#include "frontend/ir/exclusion.hpp"

namespace railcheck::mcrl2 {
namespace {

// These bound the work for a move where a place has very many.
constexpr std::size_t max_members_from_place = 64;
constexpr std::size_t max_clusters_tried = 8;

struct Member {
  Move move;
  Effect effect;

  template <class Visit>
  void for_each_expression(const Visit& visit) {
    std::for_each(move.guard.begin(), move.guard.end(), visit);
    for (auto* actions : {&move.actions, &move.hidden}) {
      for (ir::ActionTerm& action : *actions) std::for_each(action.arguments.begin(), action.arguments.end(), visit);
    }
    for (ir::Assignment& assignment : effect.assignments) visit(assignment.value);
  }

  /// One that only another member reads would take all its values here.
  void drop_unread_variables() {
    for (std::size_t i = move.variables.size(); i-- > 0;) {
      bool read = false;
      for_each_expression([&](const ir::Expr& expr) { read = read || ir::mentions(expr, move.variables[i].id); });
      if (read) continue;
      move.variables.erase(move.variables.begin() + static_cast<std::ptrdiff_t>(i));
      move.sums.erase(move.sums.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

  void use_variables_of(const Move& other) {
    ir::Substitution renaming;
    for (std::size_t i = 0; i < move.variables.size(); ++i) {
      renaming.variables[move.variables[i].id] = ir::read_variable(other.variables[i]);
    }
    for_each_expression([&](ir::Expr& expr) { expr = ir::substitute(expr, renaming); });
  }

  /// Members of one cluster agree on this.
  auto form() const {
    std::tuple<std::uint32_t, std::vector<ir::Sort>, std::vector<ir::ActionId>, std::vector<ir::ActionId>> form;
    auto& [component, sorts, shown, hidden] = form;
    component = move.parts[0].operand;
    for (const ir::Variable& variable : move.variables) sorts.push_back(variable.sort);
    for (const ir::ActionTerm& action : move.actions) shown.push_back(action.action);
    for (const ir::ActionTerm& action : move.hidden) hidden.push_back(action.action);
    return form;
  }
};

class Cluster {
 public:
  explicit Cluster(ir::System& system) : system_(system) {}

  bool has_several() const { return by_place_.size() > 1 || by_place_.begin()->second.size() > 1; }

  bool admits(const Member& member) const {
    const auto rivals = by_place_.find(member.effect.place);
    const auto is_excluded = [&](const Member& rival) {
      return ir::exclude_each_other(rival.effect.own_condition, member.effect.own_condition);
    };
    return rivals == by_place_.end() ||
           (rivals->second.size() < max_members_from_place && std::ranges::all_of(rivals->second, is_excluded));
  }

  void add(Member member) {
    if (!by_place_.empty()) member.use_variables_of(first().move);
    by_place_[member.effect.place].push_back(std::move(member));
  }

  Member joined() const {
    Member whole = first();
    whole.move.guard = {by_place(ir::bool_sort(), any_guard)};
    join_arguments(whole.move, &Move::actions);
    join_arguments(whole.move, &Move::hidden);
    whole.effect.assignments = assignments();
    ExprList places;
    std::set<ir::SummandId> summands;
    for (const auto& [place, members] : by_place_) {
      places.push_back(members.front().effect.at_place);
      for (const Member& member : members)
        summands.insert(member.effect.summands.begin(), member.effect.summands.end());
    }
    whole.effect.at_place = ir::disjunction(places);
    whole.effect.own_condition = ir::boolean(true);
    whole.effect.summands.assign(summands.begin(), summands.end());
    return whole;
  }

 private:
  using Members = std::vector<Member>;

  const Member& first() const { return by_place_.begin()->second.front(); }

  static ir::Expr any_guard(const Members& members) {
    ExprList guards;
    for (const Member& member : members) guards.push_back(ir::conjunction(member.move.guard));
    return ir::disjunction(guards);
  }

  /// The value of the one branch whose condition holds.
  static ir::Expr branched(ir::Sort sort, const std::vector<std::pair<ir::Expr, ir::Expr>>& branches) {
    const ir::Expr& usual = branches.back().second;
    ir::Expr result = usual;
    for (const auto& [condition, value] : branches) {
      if (!ir::same_structure(value, usual)) result = ir::make(ir::Op::if_then_else, sort, {condition, value, result});
    }
    return result;
  }

  ir::Expr by_place(ir::Sort sort, const std::function<ir::Expr(const Members&)>& value_of) const {
    std::vector<std::pair<ir::Expr, ir::Expr>> branches;
    branches.reserve(by_place_.size());
    for (const auto& [place, members] : by_place_)
      branches.emplace_back(members.front().effect.at_place, value_of(members));
    return branched(sort, branches);
  }

  ir::Expr by_member(ir::Sort sort, const std::function<ir::Expr(const Member&)>& value_of) const {
    return by_place(sort, [&](const Members& members) {
      std::vector<std::pair<ir::Expr, ir::Expr>> branches;
      for (const Member& member : members) branches.emplace_back(member.effect.own_condition, value_of(member));
      return branched(sort, branches);
    });
  }

  void join_arguments(Move& whole, std::vector<ir::ActionTerm> Move::*actions) const {
    for (std::size_t a = 0; a < (whole.*actions).size(); ++a) {
      ir::ActionTerm& action = (whole.*actions)[a];
      for (std::size_t i = 0; i < action.arguments.size(); ++i) {
        action.arguments[i] = by_member(system_.actions[action.action].parameters[i],
                                        [&](const Member& one) { return (one.move.*actions)[a].arguments[i]; });
      }
    }
  }

  std::vector<ir::Assignment> assignments() const {
    std::set<ir::SlotId> slots;
    for (const auto& [place, members] : by_place_) {
      for (const Member& member : members) {
        for (const ir::Assignment& assignment : member.effect.assignments) slots.insert(assignment.slot);
      }
    }
    std::vector<ir::Assignment> all;
    for (const ir::SlotId slot : slots) {
      const ir::Sort sort = system_.slots[slot].sort;
      all.push_back({slot, by_member(sort, [&](const Member& one) {
                       for (const ir::Assignment& assignment : one.effect.assignments) {
                         if (assignment.slot == slot) return assignment.value;
                       }
                       return ir::read_slot(slot, sort);
                     })});
    }
    return all;
  }

  ir::System& system_;
  std::map<std::size_t, Members> by_place_;
};

/// The clusters of the members that have one form.
struct Layers {
  std::vector<std::size_t> clusters;
  /// For each place: how many of the first clusters have a member from it.
  std::map<std::size_t, std::size_t> reached;
};

/// A rule of a cluster lists the summands of all its members, so each must say where it is the one meant.
void locate_summands(const ComponentParts& component, ir::System& system) {
  std::map<ir::SummandId, ExprList> cases;
  for (const Effect& effect : component.effects) {
    const ir::Expr may_move = ir::is_constant(effect.own_condition, 1)
                                  ? effect.own_condition
                                  : ir::make(ir::Op::is_true, ir::bool_sort(), {effect.own_condition});
    for (const ir::SummandId summand : effect.summands)
      cases[summand].push_back(ir::conjunction({effect.at_place, may_move}));
  }
  for (const auto& [summand, any] : cases) system.summands[summand].applies = ir::disjunction(any);
}

}  // namespace

std::vector<Move> cluster_moves(const std::vector<const Move*>& moves, std::vector<ComponentParts>& components,
                                ir::System& system) {
  std::vector<Move> result;
  std::vector<Cluster> clusters;
  std::map<decltype(Member{}.form()), Layers> by_form;
  for (const Move* move : moves) {
    const Effect& effect = components[move->parts[0].operand].effects[move->parts[0].step];
    if (move->parts.size() > 1 || effect.clustered) {
      result.push_back(*move);
      continue;
    }
    Member member{*move, effect};
    member.drop_unread_variables();
    Layers& layers = by_form[member.form()];
    std::size_t& reached = layers.reached[effect.place];
    std::size_t layer = reached - std::min(reached, max_clusters_tried);
    while (layer < reached && !clusters[layers.clusters[layer]].admits(member)) ++layer;
    reached = std::max(reached, layer + 1);
    if (layer == layers.clusters.size()) {
      layers.clusters.push_back(clusters.size());
      clusters.emplace_back(system);
    }
    clusters[layers.clusters[layer]].add(std::move(member));
  }
  for (const Cluster& cluster : clusters) {
    Member whole = cluster.joined();
    ComponentParts& component = components[whole.move.parts[0].operand];
    if (cluster.has_several()) {
      if (!std::exchange(component.located, true)) locate_summands(component, system);
      whole.effect.clustered = true;
      whole.move.parts[0].step = static_cast<std::uint32_t>(component.effects.size());
      component.effects.push_back(std::move(whole.effect));
    }
    result.push_back(std::move(whole.move));
  }
  return result;
}

}  // namespace railcheck::mcrl2
