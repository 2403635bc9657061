#include "checker/report/diagram/sequence.hpp"

#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// For each component its lane, if it has one.
std::vector<std::optional<std::size_t>> add_lifelines(const Trace& trace, Sequence& sequence) {
  std::vector<bool> shown(trace.components.size());
  for (const Step& step : trace.steps) {
    for (const Participant& participant : step.participants) shown[participant.component] = true;
  }
  for (const Stuck& stuck : trace.stuck) shown[stuck.component] = shown[stuck.component] || !stuck.finished;
  std::vector<std::optional<std::size_t>> lanes(shown.size());
  for (std::size_t component = 0; component < shown.size(); ++component) {
    if (!shown[component] || trace.components[component].observer) continue;
    lanes[component] = sequence.lifelines.size();
    sequence.lifelines.push_back(trace.components[component].name);
  }
  if (sequence.lifelines.empty()) sequence.lifelines.emplace_back("system");
  return lanes;
}

std::string ending_of(const Trace& trace) {
  if (!trace.steps.empty() && trace.steps.back().error) return "ERROR";
  return trace.stuck.empty() ? "" : "Deadlock: no step is possible";
}

}  // namespace

Sequence sequence_of(const Trace& trace) {
  Sequence sequence{.loop_start = trace.loop_start, .ending = ending_of(trace)};
  const auto lane_of = add_lifelines(trace, sequence);
  for (const Step& step : trace.steps) {
    std::vector<std::size_t> lanes;
    for (const Participant& participant : step.participants) {
      if (const auto lane = lane_of[participant.component]) lanes.push_back(*lane);
    }
    if (lanes.empty() && sequence.lifelines.size() == 1) lanes.push_back(0);
    sequence.rows.push_back({step.story.empty() ? action_text(step) : step.story, std::move(lanes)});
  }
  return sequence;
}

Diagram main_diagram(const Report& report) {
  for (const bool urgent_only : {true, false}) {
    for (const Run& run : report.runs) {
      if (run.failure) return {title(run) + ": the model cannot be evaluated", sequence_of(*run.failure)};
      for (const Result& result : run.results) {
        if (!result.trace || (urgent_only && standing(result, report.strict) != Standing::failed)) continue;
        return {title(run) + ": " + headline(result), sequence_of(*result.trace)};
      }
    }
  }
  const std::string summary = tally_summary(report);
  return {summary.empty() ? "No trace" : "No trace: " + summary, sequence_of({})};
}

}  // namespace railcheck::report
