#include "checker/logic/check.hpp"

#include <algorithm>

#include "checker/logic/coverage.hpp"
#include "checker/logic/fltl/deciders.hpp"
#include "checker/logic/masking.hpp"
#include "checker/logic/mu/decider.hpp"
#include "checker/logic/reachability.hpp"

namespace railcheck::logic {
namespace {

struct Property {
  Result result;
  std::unique_ptr<Decider> decider;
  std::optional<ir::FaultId> fault;
};

std::vector<Property> all_properties(const ir::Model& model, const CheckOptions& options,
                                     source::Diagnostics& diagnostics) {
  std::vector<Property> properties;
  const auto add = [&](Kind kind, const std::string& name, const source::Span& span, std::unique_ptr<Decider> decider) {
    properties.push_back({{.kind = kind, .name = name, .span = span}, std::move(decider)});
  };
  add(Kind::deadlock, "deadlock", {}, deadlock_decider());
  for (ir::FaultId fault = 0; fault < model.system.faults.size(); ++fault) {
    add(Kind::safety, model.system.faults[fault].name, model.system.faults[fault].span,
        fault_decider(model.system, fault));
    properties.back().fault = fault;
  }
  const auto work = fltl::share_work();
  for (const ir::Progress& progress : model.progress) {
    add(Kind::progress, progress.name, progress.span, fltl::progress_decider(model, progress, options, work));
  }
  if (const auto& progress = model.default_progress; progress && options.default_progress) {
    add(Kind::progress, progress->name, progress->span, fltl::progress_decider(model, *progress, options, work));
  }
  for (const ir::Assertion& assertion : model.assertions) {
    add(Kind::assertion, assertion.name, assertion.span, fltl::assertion_decider(model, assertion, options, work));
  }
  for (const ir::Formula& formula : model.formulas) {
    add(Kind::formula, formula.name, formula.span,
        mu::formula_decider(model.system, formula, options.witness, diagnostics));
  }
  for (const ir::Invariant& invariant : model.invariants) {
    add(Kind::invariant, invariant.name, invariant.span, invariant_decider(model.system, invariant));
  }
  return properties;
}

bool selects(const Selector& selector, const Result& result) {
  return selector.kind == result.kind && (!selector.name || *selector.name == result.name);
}

void require_match(const Selector& selector, const std::vector<Property>& properties) {
  std::vector<std::string> names;
  for (const Property& property : properties) {
    if (selects(selector, property.result)) return;
    if (property.result.kind == selector.kind) names.push_back(property.result.name);
  }
  throw source::InputError(
      "unknown-property", {},
      "no property of that kind is named `" + *selector.name + "`" + source::did_you_mean(*selector.name, names));
}

void keep_selected(std::vector<Property>& properties, const std::vector<Selector>& only) {
  if (only.empty()) return;
  for (const Selector& selector : only) {
    if (selector.name) require_match(selector, properties);
  }
  std::erase_if(properties, [&](const Property& property) {
    return std::ranges::none_of(only, [&](const Selector& selector) { return selects(selector, property.result); });
  });
}

void withdraw(Result& result, std::vector<std::string> explanation) {
  result = {.kind = result.kind, .name = result.name, .span = result.span, .explanation = std::move(explanation)};
}

void conclude(Property& property, const search::Outcome& outcome, Findings& findings,
              source::Diagnostics& diagnostics) {
  try {
    property.decider->conclude(outcome, property.result);
  } catch (const source::Stopped& stopped) {
    withdraw(property.result, {});
    if (findings.statistics.stop == source::StopReason::none) findings.statistics.stop = stopped.reason();
  } catch (const source::InputError& error) {
    withdraw(property.result, {"It could not be evaluated: " + error.diagnostic().message + "."});
    diagnostics.add(error.diagnostic());
  }
}

bool reaches_error(const ir::System& system, const search::Outcome& outcome) {
  for (ir::RuleId rule = 0; rule < outcome.fired.size(); ++rule) {
    if (outcome.fired[rule] && system.rules[rule].fault) return true;
  }
  return false;
}

/// Adds what the way in which the search ended means for this result.
void qualify(Result& result, const Findings& findings, bool error_reached) {
  if (findings.failure && result.verdict != Verdict::violated) {
    withdraw(result, {"The model could not be evaluated in a reachable state."});
  } else if (result.verdict == Verdict::inconclusive && result.explanation.empty()) {
    result.explanation.emplace_back("The search was cut short before this was decided.");
  } else if (result.verdict == Verdict::holds && error_reached &&
             (result.kind == Kind::deadlock || result.kind == Kind::formula)) {
    result.explanation.emplace_back("Some runs end in ERROR, and are not followed beyond it.");
  }
}

}  // namespace

Findings check(const ir::Model& model, const CheckOptions& options, source::Diagnostics& diagnostics) {
  std::vector<Property> properties = all_properties(model, options, diagnostics);
  keep_selected(properties, options.only);

  search::Goals goals;
  for (Property& property : properties) property.decider->request(goals);
  CoverageProbe coverage(model.system);
  if (options.coverage) coverage.request(goals);
  if (goals.graph) {
    goals.graph_suffices = [&](const search::Graph& partial) {
      // Each is asked, so that what it finds is kept if a limit ends the search.
      bool settled = true;
      for (Property& property : properties) settled = property.decider->settled_by(partial) && settled;
      return settled;
    };
  }
  const search::Outcome outcome = search::search(model.system, goals, options.search);

  Findings findings{.statistics = outcome.statistics, .failure = outcome.failure};
  std::vector<SafetyResult> safety;
  for (Property& property : properties) {
    conclude(property, outcome, findings, diagnostics);
    if (property.fault) safety.push_back({*property.fault, &property.result});
  }
  confirm_safety_passes(model, options.search, outcome, safety, findings);
  findings.coverage = coverage.result(outcome);
  if (findings.coverage && !options.coverage) warn_of_dead_summands(model, *findings.coverage, diagnostics);

  const bool error_reached = reaches_error(model.system, outcome);
  for (Property& property : properties) {
    qualify(property.result, findings, error_reached);
    findings.results.push_back(std::move(property.result));
  }
  return findings;
}

}  // namespace railcheck::logic
