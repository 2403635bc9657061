#include "checker/report/replay.hpp"

#include <fmt/core.h>

#include "checker/report/comparison.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

using ReplayOutcome = relate::Replay::Outcome;

std::string_view ending_phrase(const relate::Script& script) {
  return script.end == relate::Script::End::error ? "ERROR" : "a deadlock";
}

std::string replay_sentence(const relate::Script& script, const relate::Replay& replay) {
  const std::string steps = counted(script.entries.size(), "step");
  switch (replay.outcome) {
    case ReplayOutcome::possible:
      if (script.loop_start) return fmt::format("The model allows the trace of {}, and its loop for ever.", steps);
      if (script.end == relate::Script::End::anywhere) return fmt::format("The model allows the trace of {}.", steps);
      return fmt::format("The model allows the trace of {}, and it ends in {}.", steps, ending_phrase(script));
    case ReplayOutcome::blocked:
      return fmt::format("The trace stops at step {} of {}: {} is not possible there.", replay.followed + 1,
                         script.entries.size(), script.entries[replay.followed].action);
    case ReplayOutcome::other_end:
      return fmt::format("The model allows the {} of the trace, but it no longer ends in {}.", steps,
                         ending_phrase(script));
    case ReplayOutcome::loop_ends:
      return "The model allows each step of the trace, but cannot repeat its loop for ever.";
    case ReplayOutcome::cut_short:
      break;
  }
  return fmt::format("The replay was cut short ({}) after {} of {}.", name_of(replay.stop), replay.followed, steps);
}

bool knows_what_is_enabled(const relate::Replay& replay) {
  return replay.outcome == ReplayOutcome::blocked || replay.outcome == ReplayOutcome::other_end;
}

}  // namespace

Result describe_replay(const ir::System& system, const relate::Script& script, const relate::Replay& replay) {
  constexpr std::size_t most_enabled = 40;
  const source::StopShield shield;
  Result result{"scenario", "trace"};
  result.explanation.push_back(replay_sentence(script, replay));
  if (replay.outcome == ReplayOutcome::cut_short) return result;
  result.verdict = replay.outcome == ReplayOutcome::possible ? Verdict::holds : Verdict::violated;
  result.trace = describe_trace(system, replay.run);
  if (knows_what_is_enabled(replay)) {
    result.explanation.push_back(replay.enabled.empty() ? "No action is enabled there."
                                                        : "Enabled there: " + short_list(replay.enabled, most_enabled));
  }
  if (replay.outcome == ReplayOutcome::blocked) {
    result.span = script.entries[replay.followed].span;
    const auto foreign = relate::find_foreign_action(system, {{script.entries[replay.followed]}});
    if (foreign)
      result.explanation.push_back("Note that " + foreign->message + (foreign->message.ends_with('?') ? "" : "."));
  }
  return result;
}

Json to_json(const relate::Script& script, const relate::Replay& replay) {
  Json json = Json::object();
  json.set("possible",
           replay.outcome == ReplayOutcome::cut_short ? Json() : Json(replay.outcome == ReplayOutcome::possible));
  json.set("steps", script.entries.size()).set("followed", replay.followed);
  if (replay.outcome == ReplayOutcome::blocked) {
    json.set("stopped_at",
             Json::object().set("step", replay.followed + 1).set("action", script.entries[replay.followed].action));
  }
  if (knows_what_is_enabled(replay)) json.set("enabled", replay.enabled);
  return json;
}

Result check_scenario(const ir::System& system, const relate::Script& script, bool possible,
                      std::optional<std::uint64_t> max_states) {
  Result result = describe_replay(system, script,
                                  relate::follow(system, script, max_states.value_or(relate::default_replay_states)));
  if (result.verdict == Verdict::inconclusive) return result;
  if ((result.verdict == Verdict::holds) != possible) {
    result.verdict = Verdict::violated;
    return result;
  }
  result.verdict = Verdict::holds;
  result.trace.reset();
  if (const auto foreign = relate::find_foreign_action(system, script); foreign && !possible) {
    result.vacuous = true;
    result.explanation = {foreign->message};
  } else if (script.entries.empty() && script.end == relate::Script::End::anywhere) {
    result.vacuous = true;
    result.explanation = {"the scenario has no actions"};
  }
  return result;
}

void write_trace(std::ostream& out, const Run& run, const Result& result) {
  const Trace& trace = *result.trace;
  relate::Script script;
  script.model = run.model;
  script.target = run.target == "init" ? "" : run.target;
  for (const Variable& constant : run.constants) script.constants[constant.name] = constant.value;
  for (const Step& step : trace.steps) script.entries.push_back({step.action, {}, step.hidden});
  if (trace.loop_start && *trace.loop_start < trace.steps.size()) {
    script.loop_start = trace.loop_start;
  } else if (result.kind == "deadlock") {
    script.end = relate::Script::End::deadlock;
  } else if (!trace.steps.empty() && trace.steps.back().error) {
    script.end = relate::Script::End::error;
  }
  relate::write_script(out, script);
}

}  // namespace railcheck::report
