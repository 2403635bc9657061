#pragma once

#include <functional>
#include <iosfwd>

#include "checker/cli/session.hpp"
#include "checker/report/report.hpp"

namespace railcheck::cli {

/// For a command that has more to say than a Report holds.
struct Presentation {
  /// If set, it prints the text output in place of report::print_report.
  std::function<void(std::ostream&, const report::Style&)> text;
  /// Its keys are added to the JSON object.
  report::Json json = report::Json::object();
};

/// Writes the file that `option` names, if it is given. A failure is an error, but costs no other file and no verdict.
void write_if_asked(Session& session, const char* option, const std::function<void(std::ostream&)>& write);

/// Completes the report with the command's name and diagnostics, writes the files that `report_options` ask for, and
/// prints it as text or JSON. Returns the exit status that the report calls for.
Status publish(Session& session, report::Report report, const Presentation& presentation = {});

}  // namespace railcheck::cli
