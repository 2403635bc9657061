#include <cmath>

#include "checker/report/formats.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

void set_place(Json& json, const source::Span& span) {
  if (!span) return;
  const source::Position position = span.position();
  json.set("file", span.file->path()).set("line", position.line).set("column", position.column);
}

Json variables_json(const std::vector<Variable>& variables) {
  Json json = Json::object();
  for (const Variable& variable : variables) json.set(variable.name, variable.value);
  return json;
}

Json state_json(const Component& component, const ComponentState& state) {
  Json json = Json::object();
  json.set("component", component.name).set("location", state.location);
  set_place(json, state.span);
  json.set("variables", variables_json(state.variables));
  return json;
}

Json offer_json(const Offer& offer) {
  Json json = Json::object();
  json.set("action", offer.action).set("enabled", offer.enabled);
  set_place(json, offer.span);
  if (offer.condition) {
    Json condition = Json::object();
    set_place(condition.set("text", excerpt(offer.condition)), offer.condition);
    json.set("condition", std::move(condition));
  }
  return json;
}

Json change_json(const Component& component, const Change& change) {
  Json json = Json::object();
  json.set("component", component.name).set("name", change.name);
  if (change.before) json.set("before", *change.before);
  json.set("after", change.after);
  return json;
}

void set_trace(Json& json, const Trace& trace) {
  Json stem = Json::array();
  Json loop = Json::array();
  for (std::size_t index = 0; index < trace.steps.size(); ++index) {
    (index < trace.loop_start.value_or(SIZE_MAX) ? stem : loop).push(to_json(trace.steps[index], trace.components));
  }
  json.set("trace", std::move(stem)).set("loop", std::move(loop));
  Json initial = Json::array();
  for (std::size_t index = 0; index < trace.initial.size(); ++index) {
    initial.push(state_json(trace.components[index], trace.initial[index]));
  }
  if (!trace.initial.empty()) json.set("initial", std::move(initial));
  if (trace.stuck.empty()) return;
  json.set("stuck", Json::array_of(trace.stuck, [&](const Stuck& stuck) {
             Json item = state_json(trace.components[stuck.component], stuck.state);
             item.set("finished", stuck.finished).set("offers", Json::array_of(stuck.offers, offer_json));
             return item;
           }));
}

Json result_json(const Result& result, bool strict) {
  Json json = Json::object();
  json.set("kind", result.kind).set("name", result.name).set("verdict", name_of(result.verdict));
  json.set("vacuous", result.vacuous).set("passed", standing(result, strict) == Standing::passed);
  if (result.expectation) {
    json.set("text", result.expectation->sentence).set("expected", name_of(result.expectation->verdict));
    if (!result.expectation->vacuity_excuse.empty()) json.set("allow_vacuous", result.expectation->vacuity_excuse);
  }
  set_place(json, result.span);
  json.set("explanation", result.explanation);
  static const Trace no_trace;
  set_trace(json, result.trace ? *result.trace : no_trace);
  return json;
}

Json coverage_item_json(const CoverageItem& item) {
  Json json = Json::object();
  json.set("action", item.action).set("fired", item.fired);
  if (!item.component.empty()) json.set("component", item.component);
  if (!item.cause.empty()) json.set("cause", item.cause);
  set_place(json, item.span);
  return json;
}

void set_statistics(Json& json, const Statistics& statistics) {
  json.set("complete", statistics.complete);
  json.set("states", statistics.size.states).set("transitions", statistics.size.transitions);
  json.set("depth", statistics.depth).set("seconds", std::round(statistics.seconds * 1e6) / 1e6);
  json.set("partial_order_reduction", statistics.partial_order).set("native_code", statistics.native_code);
  json.set("shortest_traces", statistics.shortest_traces);
  if (statistics.stop != source::StopReason::none) json.set("stopped", name_of(statistics.stop));
  if (!statistics.growing.empty()) json.set("growing", statistics.growing);
}

void set_run(Json& json, const Run& run, bool strict) {
  if (!run.entry.empty()) json.set("name", run.entry).set("variant", run.variant);
  json.set("model", run.model).set("target", run.target);
  if (!run.constants.empty()) json.set("constants", variables_json(run.constants));
  set_statistics(json, run.statistics);
  if (run.minimised) {
    const Size& size = run.minimised->size;
    json.set("reduced", Json::object().set("states", size.states).set("transitions", size.transitions));
  }
  json.set("results", Json::array_of(run.results, [&](const Result& result) { return result_json(result, strict); }));
  if (run.coverage) {
    Json coverage = Json::object();
    coverage.set("actions", Json::array_of(run.coverage->actions, coverage_item_json));
    coverage.set("summands", Json::array_of(run.coverage->summands, coverage_item_json));
    json.set("coverage", std::move(coverage));
  }
  if (run.failure) json.set("failure", to_json(*run.failure));
}

Json difference_json(const Difference& difference) {
  Json json = Json::object();
  json.set("run", difference.run).set("subject", difference.subject);
  if (!difference.before.empty()) json.set("before", difference.before);
  if (!difference.after.empty()) json.set("after", difference.after);
  return json;
}

}  // namespace

Json to_json(const source::Diagnostic& diagnostic) {
  Json json = Json::object();
  json.set("severity", name_of(diagnostic.severity)).set("code", diagnostic.code);
  json.set("file", "").set("line", 0).set("column", 0);
  set_place(json, diagnostic.span);
  json.set("message", diagnostic.message);
  return json;
}

Json to_json(const Step& step, const std::vector<Component>& components) {
  Json json = Json::object();
  json.set("action", step.action);
  if (!step.hidden.empty()) json.set("hidden", step.hidden);
  if (!step.story.empty()) json.set("story", step.story);
  if (step.error) json.set("error", true);
  json.set("components", Json::array_of(step.participants, [&](const Participant& participant) {
             Json item = Json::object();
             item.set("name", components[participant.component].name).set("action", participant.action);
             set_place(item, participant.span);
             return item;
           }));
  Json moves = Json::array();
  Json changes = Json::array();
  for (const Update& update : step.updates) {
    const Component& component = components[update.component];
    for (const Change& change : update.changes) changes.push(change_json(component, change));
    if (!update.moved) continue;
    Json move = Json::object();
    set_place(move.set("component", component.name).set("location", update.state.location), update.state.span);
    moves.push(std::move(move));
  }
  json.set("moves", std::move(moves)).set("changes", std::move(changes));
  return json;
}

Json to_json(const Trace& trace) {
  Json json = Json::object();
  set_trace(json, trace);
  return json;
}

Json to_json(const Report& report) {
  Json json = Json::object();
  json.set("schema", schema_version).set("command", report.command);
  if (!report.project.empty()) {
    const Tally counts = tally(report);
    Json summary = Json::object();
    summary.set("passed", counts.passed).set("failed", counts.failed).set("inconclusive", counts.undecided);
    json.set("project", report.project).set("summary", std::move(summary));
    json.set("runs", Json::array_of(report.runs, [&](const Run& run) {
               Json item = Json::object();
               set_run(item, run, report.strict);
               return item;
             }));
  } else if (report.runs.empty()) {
    json.set("complete", false).set("results", Json::array());
  } else {
    set_run(json, report.runs.front(), report.strict);
  }
  if (report.differences) json.set("baseline", Json::array_of(*report.differences, difference_json));
  json.set("diagnostics",
           Json::array_of(report.diagnostics, [](const source::Diagnostic& one) { return to_json(one); }));
  return json;
}

}  // namespace railcheck::report
