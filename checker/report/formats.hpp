#pragma once

#include <iosfwd>

#include "checker/report/json.hpp"
#include "checker/report/report.hpp"

namespace railcheck::report {

Json to_json(const source::Diagnostic& diagnostic);
Json to_json(const Step& step, const std::vector<Component>& components);
/// An object with `trace` and `loop`, and what else is known of the trace.
Json to_json(const Trace& trace);
/// As docs/report.schema.json describes it.
Json to_json(const Report& report);

/// The verdicts and sizes that differ between two results of `to_json`.
std::vector<Difference> differences_between(const Json& baseline, const Json& current);

void write_junit(std::ostream& out, const Report& report);
void write_sarif(std::ostream& out, const Report& report);
void write_markdown(std::ostream& out, const Report& report);

}  // namespace railcheck::report
