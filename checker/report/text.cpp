#include "checker/report/text.hpp"

#include <fmt/core.h>

#include <ostream>

#include "checker/report/table.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::report {
namespace {

Paint paint_for(const Result& result, bool strict) {
  const Standing stands = standing(result, strict);
  if (stands == Standing::failed) return &Style::bad;
  return stands == Standing::undecided || result.vacuous ? &Style::caution : &Style::good;
}

std::string trace_caption(const Result& result) {
  const Trace& trace = *result.trace;
  const std::string_view noun = result.verdict == Verdict::holds ? "Witness" : "Trace";
  if (trace.steps.empty()) return "This shows in the initial state.";
  if (!trace.loop_start) return fmt::format("{} of {}:", noun, counted(trace.steps.size(), "step"));
  return fmt::format("{} of {} and a loop of {}:", noun, counted(*trace.loop_start, "step"),
                     counted(trace.steps.size() - *trace.loop_start, "step"));
}

void print_unfired(std::ostream& out, const std::vector<CoverageItem>& items, std::string_view noun,
                   const Style& style) {
  std::vector<TableRow> rows;
  for (const CoverageItem& item : items) {
    if (item.fired) continue;
    rows.push_back({{item.action}, {file_and_line(item.span), &Style::faint}, {item.component + item.cause}});
  }
  out << fmt::format("  {} of {} fired.{}\n", grouped(items.size() - rows.size()), counted(items.size(), noun),
                     rows.empty() ? "" : " These never do:");
  print_table(out, rows, 4, style);
}

void print_failure(std::ostream& out, const Run& run, const Style& style) {
  if (!run.failure) return;
  const std::size_t steps = run.failure->steps.size();
  out << '\n'
      << style.bad(title(run) + " cannot be evaluated " +
                   (steps == 0 ? "in its initial state" : "after " + counted(steps, "step")))
      << '\n';
  print_trace(out, *run.failure, style);
}

void print_single_run(std::ostream& out, const Run& run, bool strict, const Style& style) {
  out << style.strong(title(run)) << '\n';
  if (!run.failure) {
    for (const std::string& line : search_summary(run.statistics)) out << printable(line) << '\n';
  }
  if (run.minimised) out << minimised_summary(*run.minimised) << '\n';
  std::vector<TableRow> rows;
  rows.reserve(run.results.size());
  for (const Result& result : run.results) {
    rows.push_back({{std::string(verdict_word(result)), paint_for(result, strict)}, {title(result)}});
  }
  if (!rows.empty()) out << '\n';
  print_table(out, rows, 2, style);
  for (const Result& result : run.results) {
    if (result.trace || !result.explanation.empty()) print_details(out, headline(result), result, style);
  }
  print_failure(out, run, style);
  if (run.coverage) {
    out << '\n' << style.strong("Coverage") << '\n';
    print_unfired(out, run.coverage->actions, "action", style);
    print_unfired(out, run.coverage->summands, "summand", style);
  }
}

std::vector<ColumnGroup> requirement_columns(const Matrix& matrix, bool strict) {
  std::vector<ColumnGroup> columns;
  for (const Matrix::Row& row : matrix.rows) {
    Column& column = columns.emplace_back().emplace_back(Column{{row.id, &Style::strong}});
    for (const Result* result : row.cells) {
      column.push_back(result != nullptr ? Cell{std::string(matrix_mark(*result, strict)), paint_for(*result, strict)}
                                         : Cell{"-", &Style::faint});
    }
  }
  return columns;
}

/// Variants go down and requirements across, because ids are short and names of variants are not.
void print_matrix(std::ostream& out, const Matrix& matrix, bool strict, const Style& style) {
  Column variants{{"variant", &Style::faint}};
  ColumnGroup sizes{{{"states", &Style::faint}}, {{"transitions", &Style::faint}}, {{"time", &Style::faint}}};
  for (const Run* run : matrix.columns) {
    variants.push_back({run->variant});
    sizes[0].push_back({size_cell(run->statistics, run->statistics.size.states)});
    sizes[1].push_back({size_cell(run->statistics, run->statistics.size.transitions)});
    sizes[2].push_back({duration(run->statistics.seconds)});
  }
  std::vector<ColumnGroup> columns = requirement_columns(matrix, strict);
  columns.push_back(std::move(sizes));
  std::vector<TableRow> sentences;
  sentences.reserve(matrix.rows.size());
  for (const Matrix::Row& row : matrix.rows) sentences.push_back({{row.id}, {row.sentence}});
  out << style.strong(matrix.entry) << '\n';
  print_table(out, sentences, 2, style);
  print_columns(out, variants, columns, 2, style);
  out << '\n';
}

void print_project(std::ostream& out, const Report& report, const Style& style) {
  for (const Matrix& matrix : matrices(report)) print_matrix(out, matrix, report.strict, style);
  for (const std::string& line : matrix_legend(report)) out << style.faint(line) << '\n';
  for (const Run& run : report.runs) {
    if (run.statistics.stop != source::StopReason::none) {
      out << '\n' << printable(title(run) + ": " + joined(search_summary(run.statistics), " ")) << '\n';
    }
    for (const Result& result : run.results) {
      if (deserves_details(result, report)) print_details(out, title(run) + ": " + headline(result), result, style);
    }
    print_failure(out, run, style);
  }
}

void print_differences(std::ostream& out, const std::vector<Difference>& differences, const Style& style) {
  out << '\n' << style.strong(differences.empty() ? "No change since the baseline." : "Since the baseline") << '\n';
  for (const Difference& difference : differences) out << "  " << printable(difference_text(difference)) << '\n';
}

}  // namespace

void print_details(std::ostream& out, const std::string& heading, const Result& result, const Style& style) {
  out << '\n' << (style.*paint_for(result, false))(heading);
  const bool in_file = result.span && result.span.file->path() != source::command_line_path;
  out << (in_file ? "  " + style.faint(file_and_line(result.span)) : "") << '\n';
  if (result.expectation && !result.expectation->sentence.empty()) {
    out << "  \"" << printable(result.expectation->sentence) << "\"\n";
  }
  for (const std::string& sentence : result.explanation) out << "  " << printable(sentence) << '\n';
  if (!result.trace) return;
  out << "  " << trace_caption(result) << '\n';
  print_trace(out, *result.trace, style);
}

void print_report(std::ostream& out, const Report& report, const Style& style) {
  if (report.runs.empty()) return;
  if (report.project.empty()) {
    print_single_run(out, report.runs.front(), report.strict, style);
  } else {
    print_project(out, report, style);
  }
  if (report.differences) print_differences(out, *report.differences, style);
  const Tally counts = tally(report);
  const Paint paint = counts.failed + error_count(report) > 0 ? &Style::bad
                      : counts.undecided > 0                  ? &Style::caution
                                                              : &Style::good;
  if (const std::string summary = tally_summary(report); !summary.empty()) {
    out << '\n' << (style.*paint)(summary) << '\n';
  }
}

}  // namespace railcheck::report
