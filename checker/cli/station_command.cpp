#include <filesystem>
#include <ostream>

#include "checker/cli/commands.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/publish.hpp"
#include "checker/cli/station.hpp"
#include "checker/report/formats.hpp"
#include "frontend/station/emit/mcrl2.hpp"

namespace railcheck::cli {
namespace {

/// The model, and beside it a formula for each property. Returns their paths.
std::vector<std::string> write_station_model(const std::string& path, const std::string& model) {
  std::vector<std::string> written = {path};
  write_atomically(path, [&](std::ostream& out) { out << model; });
  for (const station::NamedFormula& formula : station::mcrl2_formulas()) {
    written.push_back(std::filesystem::path(path).replace_extension(formula.name + ".mcf").string());
    write_atomically(written.back(), [&](std::ostream& out) { out << formula.text << '\n'; });
  }
  return written;
}

Status emit_station(Session& session, const std::string& model) {
  session.show_diagnostics();
  if (!session.arguments().has("--out")) {
    if (session.wants_json()) {
      session.print_json(report::Json::object().set("mcrl2", model));
    } else {
      session.out() << model;
    }
    return Status::ok;
  }
  const std::vector<std::string> written = write_station_model(session.arguments().text("--out"), model);
  if (session.wants_json()) {
    session.print_json(report::Json::object().set("written", written));
  } else {
    for (const std::string& path : written) session.out() << "Wrote " << report::printable(path) << '\n';
  }
  return Status::ok;
}

void refuse_idle_station_options(const Arguments& arguments) {
  if (!arguments.has("--emit")) {
    if (arguments.has("--out")) usage_error("--out is for the model that --emit mcrl2 writes");
    return;
  }
  for (const Option& option : report_options().options) {
    if (arguments.has(option.name)) usage_error("--emit checks nothing, so there is nothing for " + option.name);
  }
}

Status run_station(Session& session) {
  const Arguments& arguments = session.arguments();
  refuse_idle_station_options(arguments);
  station::Options options;
  options.trains = static_cast<unsigned>(arguments.count("--trains", 1, station::max_trains).value_or(options.trains));
  options.static_checks = !arguments.has("--no-static");
  options.decompose = !arguments.has("--whole");
  const search::Options limits = session.search_options();

  std::vector<StationFile> files = {{arguments.text("LAYOUT")}};
  for (const std::string& path : arguments.all("--routes")) files.push_back({path});
  std::optional<station::Layout> layout = load_station(files, session.diagnostics());
  if (!layout) throw InputRejected();
  if (arguments.has("--emit")) return emit_station(session, station::to_mcrl2(*layout, options));

  session.show_diagnostics();
  const report::CheckedStation checked = check_layout(std::move(*layout), options, limits, session.diagnostics());
  report::Report report;
  report.runs.push_back(report::describe_station(checked));
  if (!session.baseline().is_null()) {
    report.differences = report::differences_between(session.baseline(), report::to_json(report));
  }
  Presentation presentation;
  presentation.text = [&](std::ostream& out, const report::Style& style) {
    report::print_station(out, checked, report, style);
  };
  presentation.json.set("station", report::station_json(checked));
  return publish(session, report, presentation);
}

}  // namespace

Command station_command() {
  const OptionGroup layout{
      "Station",
      {{.name = "LAYOUT",
        .help = "the track and the route table, as CSV or RailJSON",
        .role = Role::input,
        .required = true},
       {.name = "--routes",
        .value = "FILE",
        .help = "a CSV route table that is saved apart from the track",
        .role = Role::input,
        .repeatable = true},
       {"--trains", "N", "how many trains there are at a time (default: 2)"},
       {"--no-static", "", "leave out the static checks of the table"},
       {"--whole", "", "search all routes together, not by cases: the same verdicts, far more slowly"},
       {"--emit", "LANGUAGE", "write the model, and check nothing", {"mcrl2"}},
       {"--out", "F.mcrl2", "write it here, and its formulas beside it (default: print it)", {}, Role::output}}};
  return {"station",
          "Check a station's route table against its track",
          {layout, limit_options(), report_options()},
          {{"station passing.csv", "check the table, then every run of two trains"},
           {"station track.csv --routes routes.csv", "read two sheets of a workbook"},
           {"station infra.json --emit mcrl2 --out infra.mcrl2", "write an OSRD infrastructure as an mCRL2 model"}},
          run_station};
}

}  // namespace railcheck::cli
