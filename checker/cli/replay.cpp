#include "checker/cli/replay.hpp"

#include <chrono>
#include <filesystem>
#include <ostream>

#include "checker/cli/commands.hpp"
#include "checker/cli/publish.hpp"
#include "checker/report/replay.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

void print_replay(std::ostream& out, const report::Run& run, const report::Style& style) {
  report::Result result = run.results.front();
  const std::string heading = result.explanation.front();
  result.explanation.erase(result.explanation.begin());
  if (result.trace && result.trace->steps.empty() && result.trace->stuck.empty()) result.trace.reset();
  out << style.strong(report::title(run)) << '\n';
  report::print_details(out, heading, result, style);
}

Status run_replay(Session& session) {
  const Arguments& arguments = session.arguments();
  const relate::Script script = read_trace(session, arguments.text("TRACE"));
  ModelRequest request = model_request(arguments, arguments.text("MODEL"));
  adopt_origin(session, script, request);
  const ir::Model model = load_model(session, request);

  const auto start = std::chrono::steady_clock::now();
  const relate::Replay replay =
      relate::follow(model.system, script, session.search_options().max_states.value_or(relate::default_replay_states));
  report::Run run = origin_of(model, request);
  run.statistics.size.states = replay.states;
  run.statistics.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  run.statistics.stop = replay.stop;
  run.statistics.complete = replay.outcome != relate::Replay::Outcome::cut_short;
  run.results.push_back(report::describe_replay(model.system, script, replay));
  run.results.back().name = arguments.text("TRACE");
  const auto print = [&](std::ostream& out, const report::Style& style) { print_replay(out, run, style); };
  return publish(session, {.runs = {run}}, {print, report::to_json(script, replay)});
}

}  // namespace

relate::Script read_trace(Session& session, const std::string& path) {
  const source::FilePtr file = source::read_file(path, session.diagnostics());
  auto script = file ? relate::read_script(file, session.diagnostics()) : std::nullopt;
  if (!script) throw InputRejected();
  if (script->entries.empty() && script->end == relate::Script::End::anywhere) {
    session.diagnostics().warning("empty-trace", {file}, "this trace has no actions, so every model allows it");
  }
  return std::move(*script);
}

void adopt_origin(Session& session, const relate::Script& script, ModelRequest& request) {
  if (std::filesystem::path(script.model).filename() != std::filesystem::path(request.path).filename()) return;
  if (request.options.target.empty()) request.options.target = script.target;
  for (const auto& [name, value] : script.constants) {
    if (!request.options.constants.emplace(name, value).second) continue;
    session.diagnostics().add(
        {source::Severity::note, "saved-constant", "using -D " + name + '=' + value + ", as when the trace was saved"});
  }
}

report::Run origin_of(const ir::Model& model, const ModelRequest& request) {
  report::Run run{model.file->path(), model.file, model.target};
  for (const auto& [name, value] : request.options.constants) run.constants.push_back({name, value});
  return run;
}

Command replay_command() {
  const OptionGroup inputs{
      "Replay",
      {{.name = "MODEL", .help = "an FSP, mCRL2 or .aut file", .role = Role::input, .required = true},
       {.name = "TRACE", .help = "a saved trace, or a list of actions", .role = Role::input, .required = true}}};
  return {"replay",
          "Tell whether a model allows a trace, and if not, where it stops",
          {inputs, model_options(), report_options(), limit_options()},
          {{"replay line.lts collision.trace", "is the counterexample still there?"},
           {"replay line.lts collision.trace --target FIXED", "is it there in another variant?"}},
          run_replay};
}

}  // namespace railcheck::cli
