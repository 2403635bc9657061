#include "checker/report/describe.hpp"

#include <map>
#include <set>
#include <tuple>

#include "checker/relate/labels/spelling.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

std::string parameter_name(const ir::System& system, ir::SlotId id) {
  const ir::Slot& slot = system.slots[id];
  const bool ambiguous = system.components.size() > 1 && slot.name.find('.') == std::string::npos;
  return ambiguous ? system.components[slot.component].name + "." + slot.name : slot.name;
}

/// An action that `comm` or `rename` turns into another is in no label, but has fired with its summand.
std::set<std::string> actions_of_fired_summands(const ir::System& system, const logic::Coverage& coverage) {
  std::set<std::string> names;
  for (std::size_t index = 0; index < coverage.summand_fired.size(); ++index) {
    const ir::Summand& summand = system.summands[index];
    if (!coverage.summand_fired[index] || system.components[summand.component].observer) continue;
    for (const std::string& action : relate::actions_of(summand.action)) names.emplace(relate::name_part(action));
  }
  return names;
}

Coverage describe_coverage(const ir::System& system, const logic::Coverage& coverage) {
  Coverage result;
  const std::set<std::string> taken = actions_of_fired_summands(system, coverage);
  for (std::size_t index = 0; index < coverage.action_fired.size(); ++index) {
    const ir::ActionDeclaration& action = system.actions[index];
    const bool never_shown = !action.impossible_because.empty();
    if (never_shown && !action.span) continue;  // Built in, and not used.
    const bool fired = coverage.action_fired[index] || (never_shown && taken.contains(action.name));
    result.actions.push_back({action.name, "", action.span, fired, fired ? "" : action.impossible_because});
  }
  // A front end may make several summands of one piece of text. It counts once, and has fired if any of them has.
  std::map<std::tuple<ir::ComponentId, std::uint32_t, std::string>, std::size_t> item_of;
  for (std::size_t index = 0; index < coverage.summand_fired.size(); ++index) {
    const ir::Summand& summand = system.summands[index];
    const ir::Component& component = system.components[summand.component];
    if (component.observer) continue;
    const auto [found, is_new] =
        item_of.try_emplace({summand.component, summand.span.begin, summand.action}, result.summands.size());
    if (is_new) result.summands.push_back({summand.action, component.name, summand.span});
    if (coverage.summand_fired[index]) result.summands[found->second].fired = true;
  }
  return result;
}

}  // namespace

Statistics describe_statistics(const ir::System& system, const search::Statistics& statistics) {
  Statistics result{.size = {statistics.states, statistics.transitions},
                    .depth = statistics.depth,
                    .seconds = statistics.seconds,
                    .complete = statistics.complete,
                    .stop = statistics.stop,
                    .partial_order = statistics.reduced,
                    .native_code = statistics.native_code,
                    .shortest_traces = statistics.shortest};
  std::set<std::string> named;
  for (const ir::SlotId slot : statistics.growing) {
    const std::string name = parameter_name(system, slot);
    if (named.insert(name).second) result.growing.push_back(name);
  }
  return result;
}

Result describe_result(const ir::System& system, const logic::Result& result) {
  Result described{
      std::string(name_of(result.kind)), result.name, result.span, result.verdict, result.vacuous, result.explanation};
  if (result.trace)
    described.trace = describe_trace(result.trace_system ? *result.trace_system : system, *result.trace);
  return described;
}

Run describe_run(const ir::Model& model, const logic::Findings& findings, source::Diagnostics& diagnostics) {
  Run run{model.file ? model.file->path() : "", model.file, model.target};
  run.statistics = describe_statistics(model.system, findings.statistics);
  for (const logic::Result& result : findings.results) run.results.push_back(describe_result(model.system, result));
  if (findings.coverage) run.coverage = describe_coverage(model.system, *findings.coverage);
  if (findings.failure) {
    diagnostics.add(findings.failure->diagnostic);
    run.failure = describe_trace(model.system, findings.failure->trace);
  }
  return run;
}

}  // namespace railcheck::report
