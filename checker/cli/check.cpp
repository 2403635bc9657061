#include <algorithm>

#include "checker/cli/commands.hpp"
#include "checker/cli/decide.hpp"
#include "checker/cli/load.hpp"
#include "checker/cli/publish.hpp"
#include "checker/report/html/figures.hpp"
#include "checker/report/replay.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

void add_requirements(Session& session, ir::LoadOptions& options) {
  const Arguments& arguments = session.arguments();
  for (const std::string& path : arguments.all("--formula")) {
    if (auto file = source::read_file(path, session.diagnostics()))
      options.formulas.push_back({path, source::whole(file)});
  }
  for (const std::string& text : arguments.all("--invariant")) {
    options.invariants.push_back(
        {text, source::whole(source::make_file(std::string(source::command_line_path), text))});
  }
  for (const std::string& path : arguments.all("--invariants")) {
    if (auto file = source::read_file(path, session.diagnostics())) options.invariant_files.push_back(file);
  }
}

logic::CheckOptions check_options(Session& session) {
  const Arguments& arguments = session.arguments();
  logic::CheckOptions options{.default_progress = arguments.has("--default-progress"),
                              .fair_choice = !arguments.has("--no-fair-choice"),
                              .witness = arguments.has("--witness"),
                              .coverage = arguments.has("--coverage"),
                              .search = session.search_options()};
  for (const std::string& text : arguments.all("--only")) options.only.push_back(parse_selector(text, {}));
  return options;
}

void warn_of_gaps(Session& session, const report::Run& run) {
  if (run.results.empty() && !report::is_cut_short(run)) {
    const std::string selection = report::joined(session.arguments().all("--only"), "`, `");
    session.diagnostics().add(
        {session.arguments().has("--strict") ? source::Severity::error : source::Severity::warning, "nothing-checked",
         "nothing was checked: the model has no property of kind `" + selection + "`"});
  }
  if (session.arguments().has("--coverage") && !run.coverage) {
    session.diagnostics().warning("no-coverage", {}, "coverage is unknown, because not every state was visited");
  }
}

void save_first_trace(Session& session, const report::Run& run) {
  auto found = std::find_if(run.results.begin(), run.results.end(), [](const report::Result& result) {
    return result.trace && result.verdict == report::Verdict::violated;
  });
  if (found == run.results.end()) {
    found =
        std::find_if(run.results.begin(), found, [](const report::Result& result) { return result.trace.has_value(); });
  }
  if (found != run.results.end()) {
    write_if_asked(session, "--save-trace", [&](std::ostream& out) { report::write_trace(out, run, *found); });
  } else if (session.arguments().has("--save-trace")) {
    session.diagnostics().warning("not-saved", {}, "there is no trace for --save-trace to write");
  }
}

Status run_check(Session& session) {
  const logic::CheckOptions options = check_options(session);
  ModelRequest request = model_request(session.arguments(), session.arguments().text("MODEL"));
  add_requirements(session, request.options);
  const ir::Model model = load_model(session, request);
  if (session.diagnostics().has_errors()) throw InputRejected();
  report::Report report{.strict = session.arguments().has("--strict")};
  report::Run& run = report.runs.emplace_back(decide(model, options, session.diagnostics()));
  for (const auto& [name, value] : request.options.constants) run.constants.push_back({name, value});
  warn_of_gaps(session, run);
  save_first_trace(session, run);
  if (session.arguments().has("--html")) run.figures = report::figures_of(model, options.search);
  return publish(session, std::move(report));
}

}  // namespace

Command check_command() {
  const OptionGroup properties{
      "Properties",
      {{.name = "MODEL", .help = "an FSP, mCRL2 or .aut file", .role = Role::input, .required = true},
       {"--formula", "F.mcf", "a modal formula to check", {}, Role::input, true},
       {"--invariant", "EXPR", "a condition that every state of an mCRL2 model must meet", {}, Role::text, true},
       {"--invariants", "FILE", "a file of named invariants", {}, Role::input, true},
       {"--only",
        "KIND[:NAME]",
        "just these: deadlock, safety, progress, assert, formula or invariant",
        {},
        Role::text,
        true},
       {"--default-progress", "", "also run LTSA's check that every action keeps happening"},
       {"--no-fair-choice", "", "do not assume fair choice for FSP asserts"},
       {"--strict", "", "a vacuous pass fails"},
       {"--witness", "", "show why an existential formula holds"},
       {"--coverage", "", "visit every state, and list the actions and summands that never fire"},
       {"--save-trace", "FILE", "save the first counterexample, or else witness, for `replay`", {}, Role::output}}};
  return {"check",
          "Decide deadlock freedom, the model's own properties and those given",
          {properties, model_options(), report_options(), strategy_options(), limit_options()},
          {{"check line.lts", "deadlock, safety, progress and asserts of the last composite"},
           {"check line.lts --target LINE -D Trains=3 --only deadlock", "one property of a larger line"},
           {"check atp.mcrl2 --formula brake.mcf --strict", "a requirement that must not pass vacuously"},
           {"check yard.mcrl2 --strategy dfs --timeout 10m", "look for a deep fault in a model too large to finish"}},
          run_check};
}

}  // namespace railcheck::cli
