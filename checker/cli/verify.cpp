#include <algorithm>
#include <filesystem>
#include <set>
#include <tuple>

#include "checker/cli/commands.hpp"
#include "checker/cli/project/job.hpp"
#include "checker/cli/publish.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {
namespace {

/// Passes on each diagnostic once, with the name of the first variant that had it.
class DiagnosticFunnel {
 public:
  explicit DiagnosticFunnel(source::Diagnostics& sink) : sink_(sink) {}

  void pour(const source::Diagnostics& found, const Job& job, const report::Run& run) {
    if (run.statistics.complete && !run.statistics.partial_order) note_dead_summands(found, run.model);
    for (source::Diagnostic diagnostic : found.all()) {
      if (is_dead_summand(diagnostic)) continue;
      // A seeded fault is meant to leave parts of the model dead.
      if (diagnostic.severity != source::Severity::error && !job.variant->violates.empty()) continue;
      if (!diagnostic.span) diagnostic.span = job.variant->family.span;
      if (!seen_.emplace(diagnostic.span.file->path(), diagnostic.span.begin, diagnostic.message).second) continue;
      diagnostic.message += " (in " + report::title(run) + ")";
      sink_.add(std::move(diagnostic));
    }
  }

  /// What one size or fault leaves dead is no mistake, so only the summands that no variant uses are reported.
  void finish() {
    for (const auto& [model, dead] : dead_summands_) {
      for (const source::Diagnostic& diagnostic : dead) sink_.add(diagnostic);
    }
  }

 private:
  static bool is_dead_summand(const source::Diagnostic& diagnostic) { return diagnostic.code == "dead-summand"; }

  void note_dead_summands(const source::Diagnostics& found, const std::string& model) {
    std::vector<source::Diagnostic>& dead = dead_summands_.try_emplace(model, found.all()).first->second;
    std::erase_if(dead, [&](const source::Diagnostic& earlier) {
      return !is_dead_summand(earlier) || std::none_of(found.all().begin(), found.all().end(), [&](const auto& now) {
        return is_dead_summand(now) && now.span.begin == earlier.span.begin;
      });
    });
  }

  std::map<std::string, std::vector<source::Diagnostic>> dead_summands_;
  source::Diagnostics& sink_;
  std::set<std::tuple<std::string, std::uint32_t, std::string>> seen_;
};

Status run_verify(Session& session) {
  const Arguments& arguments = session.arguments();
  const search::Options limits = session.search_options();
  const std::string path = project_file_at(arguments.text("PROJECT", "."));
  if (std::error_code ignored; !arguments.has("PROJECT") && !std::filesystem::exists(path, ignored)) {
    throw source::InputError("missing-file", {}, "there is no " + path + " here; `railcheck init` writes one");
  }
  session.protect(path);
  const auto project = read_project(path, session.diagnostics());
  if (!project) throw InputRejected();
  for (const std::string& input : project->inputs) session.protect(input);
  report::Report report{.project = path, .strict = true, .all_traces = arguments.has("--traces")};
  report.filtered = arguments.has("--model") || arguments.has("--variant") || arguments.has("--requirement");
  DiagnosticFunnel funnel(session.diagnostics());
  for (Job& job : plan_jobs(*project, arguments)) {
    job.figures = arguments.has("--html");
    const std::string title = job.entry->name.text + "/" + job.variant->name;
    session.show_diagnostics();
    session.resume(title);
    source::Diagnostics found;
    report.runs.push_back(run_job(*project, job, limits, found));
    funnel.pour(found, job, report.runs.back());
  }
  funnel.finish();
  return publish(session, std::move(report));
}

}  // namespace

Command verify_command() {
  const OptionGroup project{
      "Project",
      {{.name = "PROJECT", .help = "a project file, or its folder (default: ./railcheck.toml)", .role = Role::input},
       {.name = "--model", .value = "NAME", .help = "only this model or station; * is any text", .repeatable = true},
       {.name = "--variant", .value = "NAME", .help = "only this variant", .repeatable = true},
       {.name = "--requirement", .value = "ID", .help = "only this requirement", .repeatable = true},
       {"--traces", "", "also show the traces of the violations that the project expects"}}};
  return {"verify",
          "Check a project's requirements on all its variants",
          {project, report_options(), strategy_options(), limit_options()},
          {{"verify", "check ./railcheck.toml"},
           {"verify --model crossing --variant no-barrier --traces", "see how a seeded fault is caught"},
           {"verify --junit junit.xml --markdown summary.md --timeout 20m", "run in CI"}},
          run_verify};
}

}  // namespace railcheck::cli
