#include "checker/report/station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "checker/report/html/figures.hpp"
#include "checker/report/table.hpp"
#include "checker/report/text.hpp"
#include "checker/report/text_source.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// The text output leaves the rest to the JSON.
constexpr std::size_t max_printed_flaws = 50;

std::string flaw_place(const station::Flaw& flaw) {
  const std::string& path = flaw.origin.json_path;
  return file_and_line(flaw.origin.span) + (path.empty() ? "" : ", " + path);
}

Trace trace_of_story(const station::Story& story) {
  Trace trace;
  trace.components.push_back({"interlocking"});
  for (const station::Scene& scene : story.scenes) {
    const std::size_t actor = scene.train.value_or(0);
    while (trace.components.size() <= actor)
      trace.components.push_back({fmt::format("train {}", trace.components.size())});
    Step& step = trace.steps.emplace_back();
    step.action = scene.action;
    step.story = scene.sentence;
    step.participants = {{actor, scene.action, scene.origin.span}};
  }
  trace.initial.resize(trace.components.size());
  return trace;
}

Result result_of_finding(const station::Finding& finding, const source::FilePtr& file) {
  Result result{"station", finding.name, finding.flaws.empty() ? source::Span{file} : finding.flaws[0].origin.span};
  if (finding.answer == station::Answer::holds) result.verdict = Verdict::holds;
  if (finding.answer == station::Answer::violated) result.verdict = Verdict::violated;
  result.vacuous = !finding.vacuous_because.empty();
  if (result.vacuous) result.explanation.push_back(fmt::format("It says nothing: {}.", finding.vacuous_because));
  for (const station::Flaw& flaw : finding.flaws) {
    result.explanation.push_back(fmt::format("{}: {}.", flaw_place(flaw), flaw.message));
  }
  if (finding.story) result.trace = trace_of_story(*finding.story);
  return result;
}

std::size_t point_count(const station::Layout& layout) {
  return std::count_if(layout.elements.begin(), layout.elements.end(),
                       [](const station::Element& element) { return element.is_movable(); });
}

Json flaw_json(const station::Layout& layout, const station::Flaw& flaw) {
  const source::Position position = flaw.origin.span.position();
  Json json = Json::object();
  json.set("code", flaw.code).set("route", layout.routes[flaw.route].name).set("message", flaw.message);
  json.set("file", flaw.origin.span.file->path()).set("line", position.line).set("column", position.column);
  if (!flaw.origin.json_path.empty()) json.set("path", flaw.origin.json_path);
  return json;
}

Json route_snapshot_json(const station::Layout& layout, const station::RouteSnapshot& route) {
  constexpr std::array states = {"reserved", "cleared", "locked"};
  Json json = Json::object();
  json.set("route", layout.routes[route.route].name).set("state", states.at(static_cast<std::size_t>(route.state)));
  json.set("sections", Json::array_of(route.sections, [&](auto id) { return Json(layout.sections[id].name); }));
  json.set("points", Json::array_of(route.points, [&](auto id) { return Json(layout.elements[id].name); }));
  return json;
}

Json snapshot_json(const station::Layout& layout, const station::Snapshot& snapshot) {
  Json points = Json::object();
  for (std::size_t id = 0; id < layout.elements.size(); ++id) {
    const station::Element& element = layout.elements[id];
    if (element.is_movable()) points.set(element.name, element.positions[snapshot.positions[id]].name);
  }
  std::vector<std::string> proceed;
  for (std::size_t id = 0; id < layout.signals.size(); ++id) {
    if (snapshot.proceed[id]) proceed.push_back(layout.signals[id].name);
  }
  Json json = Json::object();
  json.set("trains", Json::array_of(snapshot.trains, [&](const station::TrainSnapshot& train) {
             Json item = Json::object();
             item.set("train", train.number);
             item.set("section", train.section ? Json(layout.sections[*train.section].name) : Json());
             item.set("route", train.route ? Json(layout.routes[*train.route].name) : Json());
             return item;
           }));
  json.set("points", std::move(points)).set("proceed", proceed);
  json.set("routes",
           Json::array_of(snapshot.routes, [&](const auto& one) { return route_snapshot_json(layout, one); }));
  return json;
}

Json finding_json(const station::Layout& layout, const station::Finding& finding) {
  Json json = Json::object();
  json.set("name", finding.name).set("claim", finding.claim);
  json.set("flaws", Json::array_of(finding.flaws, [&](const auto& flaw) { return flaw_json(layout, flaw); }));
  if (finding.story) {
    json.set("snapshots", Json::array_of(finding.story->scenes,
                                         [&](const auto& scene) { return snapshot_json(layout, scene.after); }));
  }
  return json;
}

Paint station_paint(const Result& result) {
  if (result.verdict == Verdict::violated) return &Style::bad;
  return result.verdict == Verdict::holds && !result.vacuous ? &Style::good : &Style::caution;
}

void print_finding(std::ostream& out, const station::Finding& finding, const Result& result, const Style& style) {
  if (result.verdict != Verdict::violated && !result.vacuous) return;
  out << '\n' << (style.*station_paint(result))(headline(result)) << '\n';
  if (result.vacuous) out << "  " << printable(result.explanation.front()) << '\n';
  if (result.trace) print_trace(out, *result.trace, style);
  for (std::size_t i = 0; i < std::min(finding.flaws.size(), max_printed_flaws); ++i) {
    const station::Flaw& flaw = finding.flaws[i];
    out << (result.trace ? "  To blame: " : "  ") << style.strong(flaw_place(flaw) + ":") << ' '
        << printable(flaw.message) << '\n';
    print_source_line(out, flaw.origin.span, 4, style);
  }
  if (finding.flaws.size() > max_printed_flaws) {
    out << fmt::format("  and {} more, which --format json lists\n", grouped(finding.flaws.size() - max_printed_flaws));
  }
}

void print_station_heading(std::ostream& out, const CheckedStation& checked, const Style& style) {
  const station::Layout& layout = checked.layout;
  out << style.strong(layout.file->path())
      << fmt::format(": {}, {}, {}, {}\n", counted(layout.sections.size(), "section"),
                     counted(point_count(layout), "point"), counted(layout.signals.size(), "signal"),
                     counted(layout.routes.size(), "route"));
  out << printable(search_summary(checked.statistics).front());
  if (checked.findings.cases > 1) {
    out << fmt::format(" Finished {} of {}.", grouped(checked.findings.cases_done),
                       counted(checked.findings.cases, "case"));
  }
  out << "\n\n";
}

}  // namespace

Run describe_station(const CheckedStation& checked) {
  Run run;
  run.model = checked.layout.file->path();
  run.file = checked.layout.file;
  run.statistics = checked.statistics;
  run.figures = std::make_shared<Figures>(Figures{.station = checked});
  for (const station::Finding& finding : checked.findings.results) {
    run.results.push_back(result_of_finding(finding, run.file));
  }
  return run;
}

Json station_json(const CheckedStation& checked) {
  const station::Layout& layout = checked.layout;
  const station::Findings& findings = checked.findings;
  Json json = Json::object();
  json.set("sections", layout.sections.size()).set("points", point_count(layout));
  json.set("signals", layout.signals.size()).set("routes", layout.routes.size()).set("trains", checked.trains);
  json.set("cases", findings.cases).set("cases_done", findings.cases_done).set("assumptions", findings.assumptions);
  json.set("findings", Json::array_of(findings.results, [&](const auto& one) { return finding_json(layout, one); }));
  return json;
}

void print_station(std::ostream& out, const CheckedStation& checked, const Report& report, const Style& style) {
  const std::vector<station::Finding>& findings = checked.findings.results;
  const std::vector<Result>& results = report.runs.front().results;
  print_station_heading(out, checked, style);
  std::vector<TableRow> rows;
  for (std::size_t i = 0; i < results.size(); ++i) {
    rows.push_back({{std::string(verdict_word(results[i])), station_paint(results[i])},
                    {results[i].name},
                    {findings[i].claim, &Style::faint}});
  }
  print_table(out, rows, 2, style);
  for (std::size_t i = 0; i < results.size(); ++i) print_finding(out, findings[i], results[i], style);
  out << '\n' << style.strong("Assumptions") << '\n';
  for (const std::string& assumption : checked.findings.assumptions) out << "  " << style.faint(assumption) << '\n';
  if (report.differences) {
    out << '\n'
        << style.strong(report.differences->empty() ? "No change since the baseline." : "Since the baseline") << '\n';
    for (const Difference& difference : *report.differences)
      out << "  " << printable(difference_text(difference)) << '\n';
  }
  out << '\n' << style.strong(tally_summary(report)) << '\n';
}

}  // namespace railcheck::report
