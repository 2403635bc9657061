#pragma once

#include <iosfwd>

#include "checker/report/report.hpp"
#include "checker/report/style.hpp"

namespace railcheck::report {

/// file:line:column, the message, and the source line with a caret.
void print_diagnostic(std::ostream& out, const source::Diagnostic& diagnostic, const Style& style);

/// The numbered steps, and for a deadlock where each component is stuck.
void print_trace(std::ostream& out, const Trace& trace, const Style& style);

/// A heading, the explanation and the trace.
void print_details(std::ostream& out, const std::string& heading, const Result& result, const Style& style);

/// Everything but the diagnostics.
void print_report(std::ostream& out, const Report& report, const Style& style);

}  // namespace railcheck::report
