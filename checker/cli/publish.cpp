#include "checker/cli/publish.hpp"

#include <algorithm>
#include <array>
#include <ostream>

#include "checker/cli/output_file.hpp"
#include "checker/report/diagram/sequence.hpp"
#include "checker/report/formats.hpp"
#include "checker/report/html/html.hpp"
#include "checker/report/text.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::cli {
namespace {

struct ReportFile {
  const char* option;
  const char* help;
  void (*write)(std::ostream&, const report::Report&);
};

constexpr std::array report_files{
    ReportFile{"--junit", "write JUnit XML, with a test case for each result", report::write_junit},
    ReportFile{"--sarif", "write SARIF 2.1.0, with each trace as a code flow", report::write_sarif},
    ReportFile{"--markdown", "write a summary in Markdown", report::write_markdown},
    ReportFile{"--html", "write one page with verdicts, diagrams and a stepper", report::write_html},
    ReportFile{"--mermaid", "write the first counterexample as a Mermaid sequence diagram", report::write_mermaid},
    ReportFile{"--svg", "write the same diagram as SVG", report::write_svg},
};

Status status_of(const report::Report& report) {
  if (report::error_count(report) > 0) return Status::bad_input;
  const report::Tally counts = report::tally(report);
  if (counts.failed > 0) return Status::violated;
  const bool cut_short = std::any_of(report.runs.begin(), report.runs.end(), report::is_cut_short);
  return counts.undecided > 0 || cut_short ? Status::inconclusive : Status::ok;
}

}  // namespace

OptionGroup report_options() {
  OptionGroup group{"Reports", {{"--json", "FILE", "write the JSON report", {}, Role::output}}};
  for (const ReportFile& file : report_files)
    group.options.push_back({file.option, "FILE", file.help, {}, Role::output});
  group.options.push_back(
      {"--baseline", "OLD.json", "tell which verdicts and sizes differ from an earlier JSON report"});
  return group;
}

void write_if_asked(Session& session, const char* option, const std::function<void(std::ostream&)>& write) {
  if (!session.arguments().has(option)) return;
  try {
    write_atomically(session.arguments().text(option), write);
  } catch (const source::InputError& error) {
    session.diagnostics().add(error.diagnostic());
  }
}

Status publish(Session& session, report::Report report, const Presentation& presentation) {
  const source::StopShield shield;
  report.command = session.command();
  const auto whole_json = [&] {
    report.diagnostics = session.diagnostics().all();
    report::Json json = report::to_json(report);
    json.merge(presentation.json);
    return json;
  };
  if (!report.runs.empty() && !session.baseline().is_null()) {
    report.differences = report::differences_between(session.baseline(), whole_json());
    std::erase_if(*report.differences,
                  [&](const report::Difference& one) { return report.filtered && one.after.empty(); });
  }
  report.diagnostics = session.diagnostics().all();
  for (const ReportFile& file : report_files) {
    write_if_asked(session, file.option, [&](std::ostream& out) { file.write(out, report); });
  }
  write_if_asked(session, "--json", [&](std::ostream& out) { out << whole_json().dump() << '\n'; });
  report.diagnostics = session.diagnostics().all();
  session.show_diagnostics();
  if (session.wants_json()) {
    if (!session.has_printed_json()) session.print_json(whole_json());
  } else if (presentation.text) {
    presentation.text(session.out(), session.style());
  } else {
    report::print_report(session.out(), report, session.style());
  }
  return status_of(report);
}

}  // namespace railcheck::cli
