#include <algorithm>
#include <tuple>

#include "checker/report/html/data/data.hpp"
#include "checker/report/version.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

constexpr int page_data_version = 1;

const station::Finding* finding_behind(const Result& result, const Figures& figures) {
  if (!figures.station) return nullptr;
  const std::vector<station::Finding>& findings = figures.station->findings.results;
  const auto found = std::find_if(findings.begin(), findings.end(),
                                  [&](const station::Finding& finding) { return finding.name == result.name; });
  return found == findings.end() ? nullptr : &*found;
}

std::string as_sentence(std::string claim) {
  if (!claim.empty() && claim[0] >= 'a' && claim[0] <= 'z') claim[0] = static_cast<char>(claim[0] - 'a' + 'A');
  return claim + ".";
}

/// The colour of a result. A vacuous pass is never plain green.
std::string_view tone_of(const Result& result, bool strict) {
  const Standing stands = standing(result, strict);
  if (stands == Standing::failed) return "bad";
  if (result.verdict == Verdict::violated) return "caught";
  return stands == Standing::undecided || result.vacuous ? "caution" : "good";
}

std::string_view tone_of(const Report& report) {
  const Tally counts = tally(report);
  if (counts.failed + error_count(report) > 0) return "bad";
  const bool cut_short = std::any_of(report.runs.begin(), report.runs.end(), is_cut_short);
  const bool empty_pass = counts.passed == 0 || (counts.vacuous > 0 && !report.strict);
  return counts.undecided > 0 || cut_short || empty_pass ? "caution" : "good";
}

class PageWriter {
 public:
  explicit PageWriter(const Report& report) : report_(report) {}

  Json all() {
    Json json = Json::object();
    json.set("version", page_data_version).set("tool", version()).set("command", report_.command);
    const bool one_model = report_.project.empty() && !report_.runs.empty();
    json.set("title", one_model ? title(report_.runs.front()) : report_.project);
    json.set("summary", tally_summary(report_)).set("tone", tone_of(report_));
    json.set("runs", Json::array_of(report_.runs, [&](const Run& one) { return run(one); }));
    json.set("matrices", Json::array_of(one_model ? std::vector<Matrix>{} : matrices(report_),
                                        [&](const Matrix& one) { return matrix(one); }));
    json.set("legend", matrix_legend(report_));
    json.set("differences", report_.differences ? Json::array_of(*report_.differences, difference_text) : Json());
    json.set("diagnostics", Json::array_of(report_.diagnostics, [&](const source::Diagnostic& diagnostic) {
               return remark(name_of(diagnostic.severity), diagnostic.message, diagnostic.span);
             }));
    json.set("sources", sources_.to_json());
    return json;
  }

 private:
  Json remark(std::string_view severity, const std::string& message, const source::Span& span) {
    Json json = Json::object();
    json.set("severity", severity).set("message", message).set("place", sources_.place(span));
    return json;
  }

  /// Cells are indices into the results of their variant's run.
  Json matrix(const Matrix& grid) const {
    Json json = Json::object();
    json.set("name", grid.entry);
    json.set("runs", Json::array_of(grid.columns, [&](const Run* one) { return Json(one - report_.runs.data()); }));
    json.set("rows", Json::array_of(grid.rows, [&](const Matrix::Row& row) {
               Json cells = Json::array();
               for (std::size_t column = 0; column < row.cells.size(); ++column) {
                 const Result* cell = row.cells[column];
                 cells.push(cell == nullptr ? Json() : Json(cell - grid.columns[column]->results.data()));
               }
               return cells;
             }));
    return json;
  }

  Json result(const Run& owner, const Result& one, const Figures& figures) {
    const station::Finding* finding = finding_behind(one, figures);
    const Expectation expected = one.expectation.value_or(Expectation{});
    Json json = Json::object();
    json.set("title", title(one)).set("headline", headline(one)).set("tone", tone_of(one, report_.strict));
    json.set("mark", one.expectation ? matrix_mark(one, report_.strict) : verdict_word(one));
    json.set("sentence",
             expected.sentence.empty() && finding != nullptr ? as_sentence(finding->claim) : expected.sentence);
    json.set("excuse", one.vacuous ? expected.vacuity_excuse : "").set("vacuous", one.vacuous);
    json.set("witness", one.verdict == Verdict::holds).set("noteworthy", deserves_details(one, report_));
    const bool has_flaws = finding != nullptr && !finding->flaws.empty();
    json.set("place", sources_.place(has_flaws ? source::Span{} : one.span));
    json.set("explanation", has_flaws ? std::vector<std::string>{} : one.explanation);
    json.set("flaws", !has_flaws ? Json::array() : Json::array_of(finding->flaws, [&](const station::Flaw& flaw) {
               const std::string& path = flaw.origin.json_path;
               return remark("error", flaw.message + (path.empty() ? "" : " (" + path + ")"), flaw.origin.span);
             }));
    const std::string caption = title(owner) + ": " + headline(one);
    json.set("trace", one.trace ? page_trace(*one.trace, caption, figures, sources_) : Json());
    json.set("story", one.trace && finding != nullptr && finding->story ? page_story(*finding->story) : Json());
    return json;
  }

  /// Several components may share a piece of text. It names those in which the piece never fires.
  Json coverage(const Coverage& known) {
    struct Piece {
      source::Span span;
      std::set<std::string> fired;
      std::set<std::string> all;
    };
    std::map<std::tuple<std::size_t, std::uint32_t, std::uint32_t>, Piece> pieces;
    for (const CoverageItem& item : known.summands) {
      if (!item.span || item.span.end == 0) continue;
      Piece& piece = pieces[{sources_.index_of(item.span.file), item.span.begin, item.span.end}];
      piece.span = item.span;
      piece.all.insert(item.component);
      if (item.fired) piece.fired.insert(item.component);
    }
    Json json = Json::object();
    json.set("pieces", Json::array_of(pieces, [&](const auto& entry) {
               const Piece& piece = entry.second;
               std::vector<std::string> idle;
               std::set_difference(piece.all.begin(), piece.all.end(), piece.fired.begin(), piece.fired.end(),
                                   std::back_inserter(idle));
               Json item = Json::object();
               item.set("place", sources_.place(piece.span)).set("fired", !piece.fired.empty()).set("idle", idle);
               return item;
             }));
    std::vector<std::string> unfired;
    for (const CoverageItem& item : known.actions) {
      if (!item.fired) unfired.push_back(item.cause.empty() ? item.action : item.action + " (" + item.cause + ")");
    }
    json.set("actions", known.actions.size()).set("unfired", unfired);
    return json;
  }

  Json run(const Run& one) {
    static const Figures no_figures;
    const Figures& figures = one.figures ? *one.figures : no_figures;
    const Statistics& statistics = one.statistics;
    Json json = Json::object();
    json.set("title", title(one)).set("variant", one.variant).set("search", search_summary(statistics));
    json.set("states", size_cell(statistics, statistics.size.states)).set("time", duration(statistics.seconds));
    json.set("constants", Json::array_of(one.constants, [](const Variable& constant) {
               return Json(constant.name + " = " + constant.value);
             }));
    json.set("source", one.file ? Json(sources_.index_of(one.file)) : Json());
    json.set("results", Json::array_of(one.results, [&](const Result& each) { return result(one, each, figures); }));
    const std::string caption = title(one) + ": the model cannot be evaluated";
    json.set("failure", one.failure ? page_trace(*one.failure, caption, figures, sources_) : Json());
    json.set("graphs", Json::array_of(figures.graphs, page_graph)).set("undrawn", figures.undrawn);
    const std::optional<Coverage>& known = one.coverage ? one.coverage : figures.coverage;
    json.set("coverage", known ? coverage(*known) : Json());
    json.set("station", figures.station ? page_station(*figures.station) : Json());
    return json;
  }

  const Report& report_;
  PageSources sources_;
};

}  // namespace

Json page_data(const Report& report) { return PageWriter(report).all(); }

}  // namespace railcheck::report
