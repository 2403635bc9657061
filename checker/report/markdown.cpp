#include <ostream>
#include <sstream>

#include "checker/report/formats.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// Text that GitHub's and GitLab's Markdown show as it is: no emphasis, link, mention, formula, cell border or HTML.
std::string markdown_text(std::string_view text) {
  std::string escaped;
  for (const char character : printable(text)) {
    if (character == '<' || character == '>' || character == '&') {
      escaped += character == '<' ? "&lt;" : character == '>' ? "&gt;" : "&amp;";
      continue;
    }
    const bool special = std::string_view("\\`*_[]|~#!$@:").find(character) != std::string_view::npos;
    if (special || (character == '.' && escaped.ends_with("www"))) escaped += '\\';
    escaped += character;
  }
  return escaped;
}

/// The fence is longer than any run of backticks inside. Job summaries have a size limit, so a long block is cut.
void write_code_block(std::ostream& out, const std::string& text) {
  constexpr std::size_t most_lines = 200;
  std::string fence = "```";
  for (std::size_t run = 0; const char character : text) {
    run = character == '`' ? run + 1 : 0;
    if (run >= fence.size()) fence += '`';
  }
  out << fence << "text\n";
  std::istringstream lines(text);
  std::size_t count = 0;
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty() && ++count <= most_lines) out << line << '\n';
  }
  if (count > most_lines) out << "... and " << counted(count - most_lines, "more line") << '\n';
  out << fence << "\n\n";
}

void write_markdown_row(std::ostream& out, const std::vector<std::string>& cells) {
  out << "| " << joined(cells, " | ") << " |\n";
}

void write_markdown_header(std::ostream& out, const std::vector<std::string>& cells) {
  write_markdown_row(out, cells);
  write_markdown_row(out, std::vector<std::string>(cells.size(), "---"));
}

std::string markdown_verdict(std::string_view word, const Result& result, bool strict) {
  const Standing stands = standing(result, strict);
  if (stands == Standing::failed) return "❌ **" + std::string(word) + "**";
  return (stands == Standing::undecided || result.vacuous ? "⚠️ " : "✅ ") + std::string(word);
}

void write_markdown_matrix(std::ostream& out, const Matrix& matrix, bool strict) {
  std::vector<std::string> header{"Requirement"}, states{"states"}, transitions{"transitions"}, time{"time"};
  for (const Run* run : matrix.columns) {
    header.push_back(markdown_text(run->variant));
    states.push_back(size_cell(run->statistics, run->statistics.size.states));
    transitions.push_back(size_cell(run->statistics, run->statistics.size.transitions));
    time.push_back(markdown_text(duration(run->statistics.seconds)));
  }
  out << "### " << markdown_text(matrix.entry) << "\n\n";
  write_markdown_header(out, header);
  for (const Matrix::Row& row : matrix.rows) {
    std::vector<std::string> cells{markdown_text(row.id + (row.sentence.empty() ? "" : " – " + row.sentence))};
    for (const Result* result : row.cells) {
      cells.push_back(result != nullptr ? markdown_verdict(matrix_mark(*result, strict), *result, strict) : "");
    }
    write_markdown_row(out, cells);
  }
  for (const auto* cells : {&states, &transitions, &time}) write_markdown_row(out, *cells);
  out << '\n';
}

void write_markdown_run(std::ostream& out, const Run& run, bool strict) {
  out << "### " << markdown_text(title(run)) << "\n\n";
  out << markdown_text(joined(search_summary(run.statistics), " ")) << "\n\n";
  if (run.results.empty()) return;
  write_markdown_header(out, {"Property", "Verdict"});
  for (const Result& result : run.results) {
    write_markdown_row(out, {markdown_text(title(result)), markdown_verdict(verdict_word(result), result, strict)});
  }
  out << '\n';
}

void write_markdown_details(std::ostream& out, const Report& report) {
  for (const Run& run : report.runs) {
    if (!report.project.empty() && run.statistics.stop != source::StopReason::none) {
      out << "- In " << markdown_text(title(run) + ": " + joined(search_summary(run.statistics), " ")) << "\n\n";
    }
    for (const Result& result : run.results) {
      if (!deserves_details(result, report)) continue;
      std::ostringstream details;
      print_details(details, (report.project.empty() ? "" : title(run) + ": ") + headline(result), result, {});
      write_code_block(out, details.str());
    }
  }
}

}  // namespace

void write_markdown(std::ostream& out, const Report& report) {
  const std::string summary = tally_summary(report);
  out << "## railcheck " << report.command << (summary.empty() ? "" : ": " + summary) << "\n\n";
  if (report.project.empty()) {
    for (const Run& run : report.runs) write_markdown_run(out, run, report.strict);
  } else {
    for (const Matrix& matrix : matrices(report)) write_markdown_matrix(out, matrix, report.strict);
    for (const std::string& line : matrix_legend(report)) out << "- " << line << '\n';
    out << '\n';
  }
  write_markdown_details(out, report);
  if (report.differences) {
    out << "### Since the baseline\n\n" << (report.differences->empty() ? "No change.\n" : "");
    for (const Difference& one : *report.differences) out << "- In " << markdown_text(difference_text(one)) << '\n';
    out << '\n';
  }
  if (report.diagnostics.empty()) return;
  std::ostringstream printed;
  for (const source::Diagnostic& diagnostic : report.diagnostics) print_diagnostic(printed, diagnostic, {});
  out << "### Diagnostics\n\n";
  write_code_block(out, printed.str());
}

}  // namespace railcheck::report
