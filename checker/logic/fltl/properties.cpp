#include <algorithm>

#include "checker/logic/fltl/deciders.hpp"
#include "checker/logic/wording.hpp"
#include "frontend/ir/evaluate.hpp"

namespace railcheck::logic::fltl {
namespace {

/// An FSP `property` process, as far as the rules and a search show it.
class Watcher {
 public:
  Watcher(const ir::System& system, ir::FaultId fault, const search::Outcome& outcome, const search::Options& options)
      : system_(system),
        fault_(fault),
        component_(*system.faults[fault].observer),
        slot_(system.components[component_].location->slots_read.at(0)),
        outcome_(outcome),
        options_(options),
        values_(system.slots.size()) {
    values_[slot_] = system.slots[slot_].initial;
  }

  std::optional<std::string> cause_of_vacuity() {
    if (const std::optional<ir::ActionId> free = unmatched_action()) {
      return "No component has its action " + quote(system_.actions[*free].name) + ".";
    }
    const auto is_violation = [&](const ir::Rule& rule) { return rule.fault == fault_; };
    if (std::none_of(system_.rules.begin(), system_.rules.end(), is_violation)) {
      return "It forbids nothing that the system has a step for.";
    }
    if (system_.components[component_].locations.size() > 1 && !leaves_first_state()) {
      return "It never leaves its first state: nothing that it waits for happens.";
    }
    if (gets_to_forbid()) return std::nullopt;
    return "It never gets to a state in which it forbids something.";
  }

 private:
  /// An action that this property takes with no partner other than properties.
  std::optional<ir::ActionId> unmatched_action() const {
    for (const ir::Rule& rule : system_.rules) {
      const auto component = [&](ir::SummandId id) { return system_.summands[id].component; };
      const auto is_own = [&](ir::SummandId id) { return component(id) == component_; };
      const auto watches = [&](ir::SummandId id) { return system_.components[component(id)].observer; };
      if (std::any_of(rule.summands.begin(), rule.summands.end(), is_own) &&
          std::all_of(rule.summands.begin(), rule.summands.end(), watches)) {
        for (const ir::ActionTerm& action : rule.actions.empty() ? rule.hidden : rule.actions) return action.action;
      }
    }
    return std::nullopt;
  }

  ir::Expr own_guard(const ir::Rule& rule) const {
    std::vector<ir::Expr> own = ir::conjuncts(rule.guard);
    std::erase_if(own, [&](const ir::Expr& conjunct) {
      return conjunct->slots_read != std::vector{slot_} || !conjunct->free_variables.empty();
    });
    return ir::conjunction(own);
  }

  bool leaves_first_state() const {
    for (ir::RuleId id = 0; id < system_.rules.size(); ++id) {
      const ir::Rule& rule = system_.rules[id];
      if (!outcome_.fired[id] || rule.fault) continue;
      for (const ir::Assignment& step : rule.assignments) {
        if (step.slot != slot_ || ir::evaluate(own_guard(rule), values_) == 0) continue;
        if (!step.value->free_variables.empty() || ir::evaluate(step.value, values_) != values_[slot_]) return true;
      }
    }
    // A reduced search may have left out the rules that would move it.
    if (!outcome_.statistics.reduced) return false;
    const ir::Sort sort = system_.slots[slot_].sort;
    return can_reach(ir::negation(ir::equality(ir::read_slot(slot_, sort), ir::constant(values_[slot_], sort))));
  }

  /// That a rule fired does not say where the property was, so this takes a search.
  bool gets_to_forbid() const {
    std::vector<ir::Expr> forbidding;
    for (const ir::Rule& rule : system_.rules) {
      if (rule.fault != fault_) continue;
      forbidding.push_back(own_guard(rule));
      if (ir::evaluate(forbidding.back(), values_) != 0) return true;
    }
    return can_reach(ir::disjunction(forbidding));
  }

  /// The search stops at the first such state.
  bool can_reach(const ir::Expr& condition) const {
    search::Goals goals;
    goals.invariants.push_back(ir::negation(condition));
    const search::Outcome outcome = search::search(system_, goals, options_);
    if (outcome.invariants[0]) return true;
    if (!outcome.statistics.complete) throw source::Stopped(outcome.statistics.stop);
    return false;
  }

  const ir::System& system_;
  ir::FaultId fault_;
  ir::ComponentId component_;
  ir::SlotId slot_;
  const search::Outcome& outcome_;
  const search::Options& options_;
  /// The property in its first state. The other slots are not read.
  std::vector<ir::Value> values_;
};

}  // namespace

ir::System disarm(const ir::System& system, const std::vector<ir::FaultId>& violated) {
  std::vector<bool> disarmed(system.faults.size());
  for (const ir::FaultId fault : violated) disarmed[fault] = true;
  // A property's fault rules move the other participants as its ordinary rules do.
  ir::System result = system;
  for (ir::Rule& rule : result.rules) {
    if (rule.fault && disarmed[*rule.fault]) rule.fault.reset();
  }
  return result;
}

std::string explain_fault(const ir::System& system, ir::FaultId fault, const eval::Trace& trace) {
  constexpr std::size_t most_listed = 8;
  const eval::Step& last = trace.steps.back();
  const std::string action = quote(ir::to_string(last.label.empty() ? last.hidden : last.label, system.actions));
  const ir::Rule& rule = system.rules[last.rule];
  const std::optional<ir::ComponentId> observer = system.faults[fault].observer;
  if (!observer && rule.summands.empty()) return action + " leads to ERROR.";
  const ir::ComponentId culprit = observer ? *observer : system.summands[rule.summands[0]].component;
  const ir::Component& component = system.components[culprit];
  const ir::State before = eval::state_after(system, trace, trace.steps.size() - 1);
  const ir::Location& location = component.locations[ir::evaluate(component.location, before.values)];
  std::string text = quote(component.name) + " is at " + quote(location.name) + " (line " +
                     std::to_string(location.span.position().line) + "), where " + action +
                     (observer ? " is not allowed." : " leads to ERROR.");
  std::vector<std::string> allowed;
  for (const ir::Offer& offer : location.offers) {
    if (observer && quote(offer.action) != action) allowed.push_back(quote(offer.action));
  }
  for (std::size_t i = 0; i < std::min(allowed.size(), most_listed); ++i) {
    text += (i == 0 ? " It expects " : i + 1 == allowed.size() ? " or " : ", ") + allowed[i];
  }
  if (allowed.size() > most_listed) text += " or " + std::to_string(allowed.size() - most_listed) + " more";
  return allowed.empty() ? text : text + ".";
}

void mark_vacuous_property(const ir::System& system, ir::FaultId fault, const search::Outcome& outcome,
                           const search::Options& options, Result& result) {
  if (!system.faults[fault].observer) return;
  if (std::optional<std::string> cause = Watcher(system, fault, outcome, options).cause_of_vacuity()) {
    result.vacuous = true;
    result.explanation.push_back(std::move(*cause));
  }
}

}  // namespace railcheck::logic::fltl
