#include "checker/cli/compare.hpp"

#include <filesystem>
#include <ostream>

#include "checker/cli/commands.hpp"
#include "checker/cli/load.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/publish.hpp"
#include "checker/cli/replay.hpp"
#include "checker/report/comparison.hpp"
#include "checker/report/describe.hpp"
#include "checker/report/html/figures.hpp"
#include "checker/report/replay.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

using relate::left_side;
using relate::right_side;

/// The shared model options, and then the side's own.
ModelRequest side_request(const Arguments& arguments, std::size_t side) {
  const std::string prefix = side == left_side ? "--left-" : "--right-";
  Arguments merged;
  for (const char* name : {"target", "language"}) {
    const std::string shared = std::string("--") + name;
    merged.add(shared, arguments.text(prefix + name, arguments.text(shared)));
  }
  for (const std::string& option : {std::string("-D"), prefix + "define"}) {
    for (const std::string& definition : arguments.all(option)) merged.add("-D", definition);
  }
  return model_request(merged, arguments.text(side == left_side ? "A" : "B"));
}

relate::LabelMap label_map_of(Session& session) {
  const Arguments& arguments = session.arguments();
  relate::LabelMap map;
  for (const std::string& patterns : arguments.all("--hide")) map.hide(patterns);
  for (const std::string& rule : arguments.all("--rename")) map.add_rule(rule);
  for (const std::string& path : arguments.all("--map")) {
    if (const auto file = source::read_file(path, session.diagnostics())) map.read(file, session.diagnostics());
  }
  return map;
}

/// The shortest names that tell the sides apart.
std::array<std::string, 2> side_names(const ir::Model& left, const ir::Model& right) {
  const auto file_name = [](const ir::Model& model) {
    return std::filesystem::path(model.file->path()).filename().string();
  };
  if (file_name(left) != file_name(right)) return {file_name(left), file_name(right)};
  if (left.file->path() != right.file->path()) return {left.file->path(), right.file->path()};
  if (left.target != right.target) return {left.target, right.target};
  return {"the left model", "the right model"};
}

/// The left model's run, with the verdict.
report::Run comparison_run(const report::Compared& compared) {
  const ir::Model& left = *compared.models[left_side];
  report::Run run{left.file->path(), left.file, left.target};
  run.statistics = report::describe_statistics(left.system, compared.comparison.explored[left_side]);
  run.statistics.complete = compared.comparison.related.has_value();
  run.statistics.stop = compared.comparison.stop;
  run.results.push_back(report::describe_comparison(compared));
  run.results.back().span = {left.file};
  return run;
}

void save_difference(Session& session, const report::Compared& compared, const report::Result& result) {
  const Arguments& arguments = session.arguments();
  const auto& difference = compared.comparison.difference;
  const auto save = [&](const std::string& option, bool exists, const std::function<void(std::ostream&)>& write) {
    if (!arguments.has(option)) return;
    if (!exists) {
      session.diagnostics().warning("not-saved", {}, option + " has nothing to write");
      return;
    }
    try {
      write_atomically(arguments.text(option), write);
    } catch (const source::InputError& error) {
      session.diagnostics().add(error.diagnostic());
    }
  };
  save("--save-formula", difference && !difference->formulas[left_side].empty(),
       [&](std::ostream& out) { out << difference->formulas[difference->side] << '\n'; });
  save("--save-trace", result.trace.has_value(), [&](std::ostream& out) {
    const ir::Model& model = *compared.models[difference->side];
    report::write_trace(out, origin_of(model, side_request(arguments, difference->side)), result);
  });
}

Status run_compare(Session& session) {
  const Arguments& arguments = session.arguments();
  relate::CompareOptions options{relation_named(arguments.text("--relation", "strong")), label_map_of(session),
                                 session.search_options()};
  const auto left = load_model(side_request(arguments, left_side), options.search, session.diagnostics());
  const auto right = load_model(side_request(arguments, right_side), options.search, session.diagnostics());
  if (!left || !right || session.diagnostics().has_errors()) throw InputRejected();
  session.show_diagnostics();

  report::Compared compared{{&*left, &*right}, side_names(*left, *right), options.relation, {}};
  compared.comparison = relate::compare(*left, *right, std::move(options), session.diagnostics());
  const auto figures = arguments.has("--html") ? report::figures_of(compared, session.search_options()) : nullptr;
  const source::StopShield shield;
  report::Report report{.strict = arguments.has("--strict")};
  report.runs.push_back(comparison_run(compared));
  report.runs.front().figures = figures;
  save_difference(session, compared, report.runs.front().results.front());
  const auto print = [&](std::ostream& out, const report::Style& style) { print_comparison(out, compared, style); };
  return publish(session, std::move(report), {print, report::to_json(compared)});
}

OptionGroup side_options() {
  OptionGroup group{"One side only", {}};
  for (const std::string side : {"left", "right"}) {
    const std::string prefix = "--" + side;
    const std::string model = side == "left" ? "A" : "B";
    group.options.push_back({prefix + "-target", "NAME", "--target for " + model});
    group.options.push_back({prefix + "-define", "NAME=VALUE", "-D for " + model, {}, Role::text, true});
    group.options.push_back({prefix + "-language", "LANGUAGE", "--language for " + model, {"fsp", "mcrl2", "aut"}});
  }
  return group;
}

}  // namespace

relate::Relation relation_named(const std::string& name, const source::Span& place) {
  if (const auto relation = relate::find_relation(name)) return *relation;
  const std::vector<std::string> names = relate::relation_names();
  const std::string advice = source::did_you_mean(name, names);
  throw source::InputError("unknown-relation", place,
                           "there is no relation `" + name + '`' +
                               (advice.empty() ? "; choose from " + report::joined(names, ", ") : advice));
}

Command compare_command() {
  const OptionGroup comparison{
      "Comparison",
      {{.name = "A",
        .help = "the left model; in a refinement, the implementation",
        .role = Role::input,
        .required = true},
       {.name = "B",
        .help = "the right model; in a refinement, the specification",
        .role = Role::input,
        .required = true},
       {"--relation", "R", report::joined(relate::relation_names(), ", ") + " (default: strong)"},
       {"--hide", "LABELS", "make these actions tau, such as 'lock,train.*.enter'", {}, Role::text, true},
       {"--rename", "RULE", "rename actions, such as 'train.$t.lock -> lock($t)'", {}, Role::text, true},
       {"--map", "FILE", "a label map: a file of such rules", {}, Role::input, true},
       {"--strict", "", "a vacuous pass fails"},
       {"--save-formula", "F.mcf", "write the distinguishing formula, for `check`", {}, Role::output},
       {"--save-trace", "FILE", "write the distinguishing trace, for `replay`", {}, Role::output}}};
  return {
      "compare",
      "Decide whether two models are equivalent, or one refines the other",
      {comparison, model_options(), side_options(), report_options(), limit_options()},
      {{"compare old.lts new.lts", "are they strongly bisimilar?"},
       {"compare line.lts line.lts --left-target LINE --right-target SPEC --relation weak-trace-inclusion --hide lock",
        "does the line do only what its specification allows?"},
       {"compare ring.lts ring.mcrl2 --rename 'train.$t.$a.$b -> $a($t, $b)'", "the same system in two languages"}},
      run_compare};
}

}  // namespace railcheck::cli
