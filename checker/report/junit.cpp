#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "checker/report/formats.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// XML has no way to write most control characters, so every text is made printable.
void set_attribute(pugi::xml_node node, const char* name, std::string_view value) {
  node.append_attribute(name) = printable(value).c_str();
}

pugi::xml_node add_test_case(pugi::xml_node suite, const std::string& name, const source::Span& span) {
  pugi::xml_node test = suite.append_child("testcase");
  set_attribute(test, "classname", suite.attribute("name").value());
  set_attribute(test, "name", name);
  if (span) {
    set_attribute(test, "file", span.file->path());
    test.append_attribute("line") = span.position().line;
  }
  return test;
}

void add_problem(pugi::xml_node test, const char* element, std::string_view type, const std::string& message,
                 const std::string& printed) {
  pugi::xml_node problem = test.append_child(element);
  set_attribute(problem, "type", type);
  set_attribute(problem, "message", message);
  problem.text() = printed.c_str();
}

void add_junit_result(pugi::xml_node suite, const Run& run, const Result& result, bool strict) {
  const bool has_sentence = result.expectation && !result.expectation->sentence.empty();
  pugi::xml_node test =
      add_test_case(suite, title(result) + (has_sentence ? ": " + result.expectation->sentence : ""), result.span);
  std::ostringstream details;
  print_details(details, headline(result), result, {});
  switch (standing(result, strict)) {
    case Standing::failed:
      add_problem(test, "failure", verdict_word(result), headline(result), details.str());
      break;
    case Standing::undecided:  // Not "skipped", which most servers show as a pass.
      details << printable(joined(search_summary(run.statistics), " "));
      add_problem(test, "error", "inconclusive", headline(result), details.str());
      break;
    case Standing::passed:
      if (result.trace || result.vacuous) test.append_child("system-out").text() = details.str().c_str();
  }
}

void add_run_suite(pugi::xml_node root, const Run& run, bool strict) {
  pugi::xml_node suite = root.append_child("testsuite");
  set_attribute(suite, "name", title(run));
  set_attribute(suite, "time", fmt::format("{:.3f}", run.statistics.seconds));
  for (const Result& result : run.results) add_junit_result(suite, run, result, strict);
  if (is_cut_short(run)) {
    add_problem(add_test_case(suite, "search", {}), "error", "inconclusive",
                joined(search_summary(run.statistics), " "), "");
  }
}

void add_input_suite(pugi::xml_node root, const std::vector<source::Diagnostic>& diagnostics) {
  pugi::xml_node suite = root.append_child("testsuite");
  set_attribute(suite, "name", "input");
  for (const source::Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity != source::Severity::error) continue;
    std::ostringstream details;
    print_diagnostic(details, diagnostic, {});
    const std::string name = diagnostic.code + (diagnostic.span ? " at " + file_and_line(diagnostic.span) : "");
    add_problem(add_test_case(suite, name, diagnostic.span), "error", diagnostic.code, diagnostic.message,
                details.str());
  }
}

void set_counts(pugi::xml_node node) {
  node.append_attribute("tests") = node.select_nodes(".//testcase").size();
  node.append_attribute("failures") = node.select_nodes(".//failure").size();
  node.append_attribute("errors") = node.select_nodes(".//error").size();
}

}  // namespace

void write_junit(std::ostream& out, const Report& report) {
  pugi::xml_document document;
  pugi::xml_node declaration = document.append_child(pugi::node_declaration);
  set_attribute(declaration, "version", "1.0");
  set_attribute(declaration, "encoding", "UTF-8");
  pugi::xml_node root = document.append_child("testsuites");
  set_attribute(root, "name", "railcheck " + report.command);
  for (const Run& run : report.runs) add_run_suite(root, run, report.strict);
  if (error_count(report) > 0) add_input_suite(root, report.diagnostics);
  for (const pugi::xml_node suite : root.children()) set_counts(suite);
  set_counts(root);
  document.save(out, "  ");
}

}  // namespace railcheck::report
