#include <filesystem>
#include <set>
#include <tuple>

#include "checker/cli/commands.hpp"
#include "checker/cli/project/job.hpp"
#include "checker/cli/publish.hpp"

namespace railcheck::cli {
namespace {

/// Passes on each diagnostic once, with the name of the first variant that had it.
class DiagnosticFunnel {
 public:
  explicit DiagnosticFunnel(source::Diagnostics& sink) : sink_(sink) {}

  void pour(const source::Diagnostics& found, const Job& job, const std::string& title) {
    for (source::Diagnostic diagnostic : found.all()) {
      // A seeded fault is meant to leave parts of the model dead.
      if (diagnostic.severity != source::Severity::error && !job.variant->violates.empty()) continue;
      if (!diagnostic.span) diagnostic.span = job.variant->family.span;
      if (!seen_.emplace(diagnostic.span.file->path(), diagnostic.span.begin, diagnostic.message).second) continue;
      diagnostic.message += " (in " + title + ")";
      sink_.add(std::move(diagnostic));
    }
  }

 private:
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
  for (const Job& job : plan_jobs(*project, arguments)) {
    const std::string title = job.entry->name.text + "/" + job.variant->name;
    session.show_diagnostics();
    session.resume(title);
    source::Diagnostics found;
    report.runs.push_back(run_job(*project, job, limits, found));
    funnel.pour(found, job, title);
  }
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
