#include <filesystem>

#include "checker/cli/commands.hpp"
#include "checker/cli/decide.hpp"
#include "checker/cli/load.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/publish.hpp"
#include "checker/relate/minimise.hpp"
#include "checker/report/describe.hpp"

namespace railcheck::cli {
namespace {

relate::Equivalence reduction_named(const std::string& name) {
  if (name == "strong") return relate::Equivalence::strong;
  if (name == "branching") return relate::Equivalence::branching;
  return name == "weak" ? relate::Equivalence::weak : relate::Equivalence::divergence_preserving_branching;
}

void reduce_and_export(const Arguments& arguments, [[maybe_unused]] const ir::Model& model, ir::Lts lts,
                       report::Run& run) {
  if (arguments.has("--reduce")) {
    lts = relate::minimise(lts, reduction_named(arguments.text("--reduce")));
    run.minimised = {arguments.text("--reduce"), {lts.state_count(), lts.edge_count()}};
  }
}

Status run_explore(Session& session) {
  const Arguments& arguments = session.arguments();
  search::Options options = session.search_options();
  options.reduction = false;
  const ir::Model model = load_model(session, model_request(arguments, arguments.text("MODEL")));
  const search::Goals goals{.exhaustive = true, .graph = arguments.has("--reduce") || arguments.has("--out")};
  search::Outcome outcome = search::search(model.system, goals, options);
  report::Report report;
  report::Run& run = report.runs.emplace_back(
      report::describe_run(model, {{}, outcome.statistics, {}, outcome.failure}, session.diagnostics()));
  if (goals.graph && run.statistics.complete && !run.failure) {
    ir::Lts lts = std::move(outcome.graph->lts);
    outcome.graph.reset();  // The states are not needed, and minimising takes memory.
    run.statistics.stop = until_stopped([&] { reduce_and_export(arguments, model, std::move(lts), run); });
  }
  if (goals.graph && report::is_cut_short(run)) {
    session.diagnostics().warning("not-exported", {}, "the run was cut short, so there is no quotient and no export");
  }
  return publish(session, std::move(report));
}

}  // namespace

Command explore_command() {
  const OptionGroup graph{
      "State space",
      {{.name = "MODEL", .help = "an FSP, mCRL2 or .aut file", .role = Role::input, .required = true},
       {"--reduce",
        "EQUIVALENCE",
        "minimise modulo this bisimilarity",
        {"strong", "branching", "divergence-preserving-branching", "weak"}},
       {"--out", "F.aut|F.dot", "write the state space, minimised if --reduce is given", {}, Role::output}}};
  return {"explore",
          "Visit every reachable state, and count, minimise or export them",
          {graph, model_options(), limit_options()},
          {{"explore line.lts", "count states and transitions"},
           {"explore atp.mcrl2 --reduce branching --out atp.dot", "draw the behaviour that can be observed"}},
          run_explore};
}

}  // namespace railcheck::cli
