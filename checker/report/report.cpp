#include "checker/report/report.hpp"

#include <algorithm>
#include <map>

namespace railcheck::report {
namespace {

void fill_rows(Matrix& matrix) {
  std::map<std::string, std::size_t> row_of;
  for (std::size_t column = 0; column < matrix.columns.size(); ++column) {
    for (const Result& result : matrix.columns[column]->results) {
      const auto [found, is_new] = row_of.try_emplace(result.name, matrix.rows.size());
      if (is_new) {
        matrix.rows.push_back({result.name, result.expectation ? result.expectation->sentence : "",
                               std::vector<const Result*>(matrix.columns.size())});
      }
      matrix.rows[found->second].cells[column] = &result;
    }
  }
  // The first variant may skip some requirements, so the order met is not yet that of the project file.
  const auto offset = [](const Matrix::Row& row) {
    return (*std::find_if(row.cells.begin(), row.cells.end(), [](const Result* cell) { return cell != nullptr; }))
        ->span.begin;
  };
  std::stable_sort(matrix.rows.begin(), matrix.rows.end(),
                   [&](const Matrix::Row& left, const Matrix::Row& right) { return offset(left) < offset(right); });
}

}  // namespace

Standing standing(const Result& result, bool strict) {
  if (result.verdict == Verdict::inconclusive) return Standing::undecided;
  const Expectation expected = result.expectation.value_or(Expectation{});
  if (result.verdict != expected.verdict) return Standing::failed;
  const bool empty_pass = result.verdict == Verdict::holds && result.vacuous && expected.vacuity_excuse.empty();
  return strict && empty_pass ? Standing::failed : Standing::passed;
}

Tally tally(const Report& report) {
  Tally counts;
  for (const Run& run : report.runs) {
    for (const Result& result : run.results) {
      const Standing stands = standing(result, report.strict);
      ++(stands == Standing::passed ? counts.passed : stands == Standing::failed ? counts.failed : counts.undecided);
      if (result.verdict == Verdict::holds && result.vacuous) ++counts.vacuous;
    }
  }
  return counts;
}

std::size_t error_count(const Report& report) {
  const auto is_error = [](const source::Diagnostic& one) { return one.severity == source::Severity::error; };
  return static_cast<std::size_t>(std::count_if(report.diagnostics.begin(), report.diagnostics.end(), is_error));
}

bool deserves_details(const Result& result, const Report& report) {
  if (!result.expectation) return result.trace || !result.explanation.empty();
  return standing(result, report.strict) == Standing::failed || (report.all_traces && result.trace) ||
         (result.verdict == Verdict::inconclusive && !result.explanation.empty());
}

bool is_cut_short(const Run& run) { return run.results.empty() && run.statistics.stop != source::StopReason::none; }

std::vector<Matrix> matrices(const Report& report) {
  std::vector<Matrix> all;
  for (const Run& run : report.runs) {
    if (all.empty() || all.back().entry != run.entry) all.push_back({run.entry});
    all.back().columns.push_back(&run);
  }
  for (Matrix& matrix : all) fill_rows(matrix);
  return all;
}

}  // namespace railcheck::report
