#include "checker/logic/fltl/run_decider.hpp"

#include <algorithm>

#include "checker/logic/fltl/deciders.hpp"

namespace railcheck::logic::fltl {
namespace {

/// The ways into ERROR that the search took, or may have left out.
std::vector<ir::FaultId> faults_met(const ir::System& system, const search::Outcome& outcome) {
  std::vector<bool> met(system.faults.size());
  for (ir::RuleId rule = 0; rule < system.rules.size(); ++rule) {
    const std::optional<ir::FaultId>& fault = system.rules[rule].fault;
    if (fault && (outcome.statistics.reduced || outcome.fired[rule])) met[*fault] = true;
  }
  std::vector<ir::FaultId> faults;
  for (ir::FaultId fault = 0; fault < met.size(); ++fault) {
    if (met[fault]) faults.push_back(fault);
  }
  return faults;
}

void reopen(Result& result) { result = {.kind = result.kind, .name = result.name, .span = result.span}; }

}  // namespace

std::shared_ptr<SharedWork> share_work() { return std::make_shared<SharedWork>(); }

void RunDecider::request(search::Goals& goals) {
  if (!own_) ask(goals);
}

bool RunDecider::settled_by(const search::Graph& partial) { return own_ || suffices(partial); }

bool RunDecider::suffices(const search::Graph& partial) {
  try {
    return is_violated_in(partial);
  } catch (const source::Stopped&) {
    return false;  // The search sees the request too, and ends with what it has found.
  }
}

void RunDecider::conclude(const search::Outcome& outcome, Result& result) {
  if (own_) {
    confirm_pass(*own_, *search_and_decide(own_, result), result);
    return;
  }
  decide(shared_, outcome, result);
  confirm_pass(shared_, outcome, result);
}

std::shared_ptr<const search::Outcome> RunDecider::search_and_decide(const std::shared_ptr<const ir::System>& system,
                                                                     Result& result) {
  searched_ = system.get();
  search::Goals goals;
  ask(goals);
  std::shared_ptr<const search::Outcome> outcome = goals.graph ? work().whole_graph : nullptr;
  if (!outcome) {
    if (goals.graph) goals.graph_suffices = [&](const search::Graph& partial) { return suffices(partial); };
    search::Options options = options_;
    options.reduction = false;
    outcome = std::make_shared<const search::Outcome>(search::search(*system, goals, options));
    if (outcome->graph && outcome->graph->complete()) work().whole_graph = outcome;
  }
  reopen(result);
  decide(*system, *outcome, result);
  if (result.verdict == Verdict::inconclusive && outcome->statistics.stop != source::StopReason::none) {
    throw source::Stopped(outcome->statistics.stop);
  }
  result.trace_system = system;
  return outcome;
}

void RunDecider::confirm_pass(const ir::System& system, const search::Outcome& outcome, Result& result) {
  if (result.verdict != Verdict::holds) return;
  const std::vector<ir::FaultId> met = faults_met(system, outcome);
  if (met.empty()) return;
  const auto is_property = [&](ir::FaultId fault) { return system.faults[fault].observer.has_value(); };
  if (outcome.statistics.reduced || std::any_of(met.begin(), met.end(), is_property)) {
    std::vector<ir::FaultId> properties;
    for (ir::FaultId fault = 0; fault < system.faults.size(); ++fault) {
      if (is_property(fault)) properties.push_back(fault);
    }
    if (!work().disarmed) work().disarmed = std::make_shared<const ir::System>(disarm(system, properties));
    const std::shared_ptr<const ir::System> disarmed = work().disarmed;
    confirm_pass(*disarmed, *search_and_decide(disarmed, result), result);
    if (result.verdict == Verdict::violated && !outcome.statistics.reduced) {
      result.explanation.emplace_back("Runs that violate a property process are followed beyond that.");
    }
    return;
  }
  result.verdict = Verdict::inconclusive;
  result.vacuous = false;
  result.explanation = {"No run violates it, but some end in ERROR, so what would follow them is unknown."};
  decide_at_error(system, outcome, result);
}

std::string list_actions(const ir::System& system, const std::vector<ir::ActionId>& actions, std::string_view last) {
  constexpr std::size_t most_listed = 12;
  const std::size_t listed = std::min(actions.size(), most_listed);
  std::string text;
  for (std::size_t i = 0; i < listed; ++i) {
    if (i > 0) text += i + 1 == actions.size() ? " " + std::string(last) + " " : ", ";
    text += "`" + system.actions[actions[i]].name + "`";
  }
  if (listed < actions.size())
    text += " " + std::string(last) + " " + std::to_string(actions.size() - listed) + " more";
  return text;
}

}  // namespace railcheck::logic::fltl
