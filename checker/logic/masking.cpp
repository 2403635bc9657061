#include "checker/logic/masking.hpp"

#include <algorithm>

#include "checker/logic/fltl/deciders.hpp"

namespace railcheck::logic {
namespace {

/// The property processes other than those that pass so far.
std::vector<ir::FaultId> other_observers(const ir::System& system, const std::vector<SafetyResult>& passes) {
  std::vector<ir::FaultId> others;
  for (ir::FaultId fault = 0; fault < system.faults.size(); ++fault) {
    const bool passing = std::ranges::find(passes, fault, &SafetyResult::fault) != passes.end();
    if (system.faults[fault].observer && !passing) others.push_back(fault);
  }
  return others;
}

bool may_be_masked(const ir::System& system, const search::Outcome& outcome, const std::vector<ir::FaultId>& others) {
  // A reduced search does not tell which rules cannot fire.
  if (outcome.statistics.reduced) return !others.empty();
  for (ir::RuleId rule = 0; rule < outcome.fired.size(); ++rule) {
    const auto& fault = system.rules[rule].fault;
    if (outcome.fired[rule] && fault && std::ranges::binary_search(others, *fault)) return true;
  }
  return false;
}

void leave_open(const std::vector<SafetyResult>& passes) {
  for (const SafetyResult& pass : passes) {
    pass.result->verdict = Verdict::inconclusive;
    pass.result->explanation = {"Another property process ends some runs, and what follows could not be searched."};
  }
}

/// Searches `system` for the faults of `passes`, and leaves there those that still pass.
search::Outcome search_again(const std::shared_ptr<const ir::System>& system, const search::Options& options,
                             std::vector<SafetyResult>& passes) {
  search::Goals goals;
  for (const SafetyResult& pass : passes) goals.faults.push_back(pass.fault);
  search::Outcome outcome = search::search(*system, goals, options);
  for (std::size_t goal = 0; goal < passes.size(); ++goal) {
    if (!outcome.faults[goal]) continue;
    Result& result = *passes[goal].result;
    result.verdict = Verdict::violated;
    result.trace = outcome.faults[goal];
    result.trace_system = system;
    result.explanation = {fltl::explain_fault(*system, passes[goal].fault, *result.trace),
                          "This run violates another property first, and is followed beyond that."};
  }
  std::erase_if(passes, [](const SafetyResult& pass) { return pass.result->verdict != Verdict::holds; });
  return outcome;
}

void mark_vacuous(const ir::System& system, const search::Outcome& outcome, const search::Options& options,
                  const std::vector<SafetyResult>& passes) {
  for (const SafetyResult& pass : passes) {
    fltl::mark_vacuous_property(system, pass.fault, outcome, options, *pass.result);
  }
}

void confirm(const ir::Model& model, const search::Options& options, const search::Outcome& outcome,
             std::vector<SafetyResult>& passes, Findings& findings) {
  if (!may_be_masked(model.system, outcome, other_observers(model.system, passes))) {
    return mark_vacuous(model.system, outcome, options, passes);
  }
  while (!passes.empty()) {
    const auto system =
        std::make_shared<const ir::System>(fltl::disarm(model.system, other_observers(model.system, passes)));
    const std::size_t before = passes.size();
    const search::Outcome again = search_again(system, options, passes);
    if (!again.statistics.complete) {
      if (!passes.empty()) findings.statistics.stop = again.statistics.stop;
      return leave_open(passes);
    }
    if (passes.size() == before) return mark_vacuous(*system, again, options, passes);
  }
}

}  // namespace

void confirm_safety_passes(const ir::Model& model, const search::Options& options, const search::Outcome& outcome,
                           const std::vector<SafetyResult>& results, Findings& findings) {
  std::vector<SafetyResult> passes = results;
  std::erase_if(passes, [](const SafetyResult& pass) { return pass.result->verdict != Verdict::holds; });
  if (passes.empty()) return;
  try {
    confirm(model, options, outcome, passes, findings);
  } catch (const source::Stopped& stopped) {
    findings.statistics.stop = stopped.reason();
    leave_open(passes);
  }
}

}  // namespace railcheck::logic
