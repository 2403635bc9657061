#include <filesystem>

#include "checker/cli/commands.hpp"
#include "checker/cli/decide.hpp"
#include "checker/cli/load.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/publish.hpp"
#include "checker/relate/minimise.hpp"
#include "checker/report/describe.hpp"
#include "checker/report/export.hpp"

namespace railcheck::cli {
namespace {

relate::Equivalence reduction_named(const std::string& name) {
  if (name == "strong") return relate::Equivalence::strong;
  if (name == "branching") return relate::Equivalence::branching;
  return name == "weak" ? relate::Equivalence::weak : relate::Equivalence::divergence_preserving_branching;
}

using GraphWriter = void (*)(std::ostream&, const ir::Lts&, const std::vector<ir::ActionDeclaration>&);

GraphWriter writer_for(const std::string& path) {
  const std::filesystem::path extension = std::filesystem::path(path).extension();
  if (extension == ".dot" || extension == ".gv") return report::write_dot;
  if (extension == ".aut" || extension.empty()) return report::write_aut;
  usage_error("--out takes a file whose name ends in .aut or .dot, not `" + path + "`");
}

void reduce_and_export(const Arguments& arguments, const ir::Model& model, ir::Lts lts, report::Run& run) {
  const std::string path = arguments.text("--out");
  if (arguments.has("--reduce")) {
    const relate::Equivalence equivalence = reduction_named(arguments.text("--reduce"));
    // An export must tell ERROR and proper ends from deadlocks. The count, like other tools', does not.
    lts = relate::minimise(lts, equivalence, path.empty() ? relate::Endings::merged : relate::Endings::apart);
    const auto size_of = [](const ir::Lts& one) { return report::Size{one.state_count(), one.edge_count()}; };
    const bool merge_again = !path.empty() && (lts.error_state || !lts.finished_states.empty());
    run.minimised = {arguments.text("--reduce"),
                     merge_again ? size_of(relate::minimise(lts, equivalence)) : size_of(lts)};
  }
  if (!path.empty())
    write_atomically(path, [&](std::ostream& out) { writer_for(path)(out, lts, model.system.actions); });
}

Status run_explore(Session& session) {
  const Arguments& arguments = session.arguments();
  search::Options options = session.search_options();
  options.reduction = false;
  writer_for(arguments.text("--out"));  // A wrong name is refused before the search.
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
    session.diagnostics().warning("not-exported", {}, "the run was cut short, before it could minimise or export");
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
