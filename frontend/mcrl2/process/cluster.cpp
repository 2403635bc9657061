#include "frontend/mcrl2/process/cluster.hpp"

#include <algorithm>

namespace railcheck::mcrl2 {
namespace {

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
  Cluster(std::vector<Member> members, ir::System& system) : members_(std::move(members)), system_(system) {}

  Member joined() {
    Member whole = members_.front();
    for (Member& member : members_) member.use_variables_of(whole.move);
    whole.move.guard = {by_place(ir::bool_sort(), [](const Member& one) { return ir::conjunction(one.move.guard); })};
    join_arguments(whole.move, &Move::actions);
    join_arguments(whole.move, &Move::hidden);
    whole.effect.assignments = assignments();
    ExprList places;
    std::set<ir::SummandId> summands;
    for (const Member& member : members_) {
      places.push_back(member.effect.at_place);
      summands.insert(member.effect.summands.begin(), member.effect.summands.end());
    }
    whole.effect.at_place = ir::disjunction(places);
    whole.effect.summands.assign(summands.begin(), summands.end());
    return whole;
  }

 private:
  ir::Expr by_place(ir::Sort sort, const std::function<ir::Expr(const Member&)>& value_of) const {
    const ir::Expr usual = value_of(members_.back());
    ir::Expr result = usual;
    for (const Member& member : std::span(members_).first(members_.size() - 1)) {
      const ir::Expr value = value_of(member);
      if (!ir::same_structure(value, usual))
        result = ir::make(ir::Op::if_then_else, sort, {member.effect.at_place, value, result});
    }
    return result;
  }

  void join_arguments(Move& whole, std::vector<ir::ActionTerm> Move::*actions) const {
    for (std::size_t a = 0; a < (whole.*actions).size(); ++a) {
      ir::ActionTerm& action = (whole.*actions)[a];
      for (std::size_t i = 0; i < action.arguments.size(); ++i) {
        action.arguments[i] = by_place(system_.actions[action.action].parameters[i],
                                       [&](const Member& one) { return (one.move.*actions)[a].arguments[i]; });
      }
    }
  }

  std::vector<ir::Assignment> assignments() const {
    std::set<ir::SlotId> slots;
    for (const Member& member : members_) {
      for (const ir::Assignment& assignment : member.effect.assignments) slots.insert(assignment.slot);
    }
    std::vector<ir::Assignment> all;
    for (const ir::SlotId slot : slots) {
      const ir::Sort sort = system_.slots[slot].sort;
      all.push_back({slot, by_place(sort, [&](const Member& one) {
                       for (const ir::Assignment& assignment : one.effect.assignments) {
                         if (assignment.slot == slot) return assignment.value;
                       }
                       return ir::read_slot(slot, sort);
                     })});
    }
    return all;
  }

  std::vector<Member> members_;
  ir::System& system_;
};

/// A rule of a cluster lists the summands of all its members, so each must say where it is the one meant.
void locate_summands(const ComponentParts& component, ir::System& system) {
  std::map<ir::SummandId, std::map<std::size_t, ir::Expr>> places;
  for (const Effect& effect : component.effects) {
    for (const ir::SummandId summand : effect.summands) places[summand][effect.place] = effect.at_place;
  }
  for (const auto& [summand, tests] : places) {
    ExprList any;
    for (const auto& test : tests) any.push_back(test.second);
    system.summands[summand].applies = ir::disjunction(any);
  }
}

}  // namespace

std::vector<Move> cluster_moves(const std::vector<const Move*>& moves, std::vector<ComponentParts>& components,
                                ir::System& system) {
  std::vector<Move> result;
  std::vector<std::vector<Member>> clusters;
  // For each form: its clusters, and how many of them each place has a member in.
  std::map<decltype(Member{}.form()), std::pair<std::vector<std::size_t>, std::map<std::size_t, std::size_t>>> by_form;
  for (const Move* move : moves) {
    const Effect& effect = components[move->parts[0].operand].effects[move->parts[0].step];
    if (move->parts.size() > 1 || effect.clustered) {
      result.push_back(*move);
      continue;
    }
    Member member{*move, effect};
    member.drop_unread_variables();
    auto& [own, taken] = by_form[member.form()];
    const std::size_t layer = taken[effect.place]++;
    if (layer == own.size()) {
      own.push_back(clusters.size());
      clusters.emplace_back();
    }
    clusters[own[layer]].push_back(std::move(member));
  }
  for (std::vector<Member>& members : clusters) {
    const bool several = members.size() > 1;
    Member whole = Cluster(std::move(members), system).joined();
    ComponentParts& component = components[whole.move.parts[0].operand];
    if (several) {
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
