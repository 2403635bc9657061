#include <map>

#include "frontend/station/cases.hpp"
#include "frontend/station/static_checks.hpp"
#include "tests/station/naive_station.hpp"
#include "tests/station/random_station.hpp"
#include "tests/station/support.hpp"
#include "tests/support/seeds.hpp"

namespace railcheck::station::test {
namespace {

std::string by_cases(const Layout& layout, unsigned trains = 2) {
  return violated(findings_of(layout, {trains, false, true}));
}
std::string as_a_whole(const Layout& layout, unsigned trains = 2) {
  return violated(findings_of(layout, {trains, false, false}));
}

struct Mutant {
  Layout layout;
  RouteId route = 0;
  std::string kind;
};

std::vector<Mutant> mutants_of(const Layout& layout) {
  std::vector<Mutant> mutants;
  const auto add = [&](RouteId route, const char* kind) -> Route& {
    return mutants.emplace_back(Mutant{layout, route, kind}).layout.routes[route];
  };
  for (RouteId id = 0; id < layout.routes.size(); ++id) {
    for (std::size_t i = 0; i < layout.routes[id].sections.size(); ++i) {
      auto& sections = add(id, "section-missing").sections;
      sections.erase(sections.begin() + static_cast<std::ptrdiff_t>(i));
    }
    for (std::size_t i = 0; i < layout.routes[id].points.size(); ++i) {
      auto& points = add(id, "point-missing").points;
      points.erase(points.begin() + static_cast<std::ptrdiff_t>(i));
      add(id, "point-wrong").points[i].position ^= 1U;
    }
  }
  return mutants;
}

/// How many mutants of each kind the model checking alone catches, and how many are harmless.
std::map<std::string, int> mutation_figures(const std::string& name) {
  std::map<std::string, int> figures;
  for (const Mutant& mutant : mutants_of(layout_of(library_text(name)))) {
    INFO(mutant.kind, " in ", mutant.layout.routes[mutant.route].name);
    const std::vector<Flaw> flaws = find_flaws(Interlocking(mutant.layout));
    REQUIRE(flaws.size() == 1);
    CHECK(flaws[0].serious);
    CHECK(flaws[0].route == mutant.route);
    CHECK(flaws[0].code == mutant.kind);

    const Findings unaided = findings_of(mutant.layout, {.static_checks = false});
    for (const Finding& finding : unaided.results) {
      if (finding.answer != Answer::violated) continue;
      REQUIRE(finding.flaws.size() == 1);
      CHECK(finding.flaws[0].route == mutant.route);
    }
    const bool caught = !violated(unaided).empty();
    if (!caught) CHECK(as_a_whole(mutant.layout) == "");
    ++figures[caught ? mutant.kind : "harmless " + mutant.kind];
  }
  return figures;
}

std::string figures_text(const std::map<std::string, int>& figures) {
  std::string text;
  for (const auto& [kind, count] : figures) text += (text.empty() ? "" : ", ") + kind + " " + std::to_string(count);
  return text;
}

}  // namespace

TEST_CASE("every mutant of Abrial's network is caught and blamed on its row, or is harmless") {
  CHECK(figures_text(mutation_figures("abrial.csv")) ==
        "harmless section-missing 34, point-missing 22, point-wrong 22, section-missing 24");
}

TEST_CASE("every mutant of the passing station is caught and blamed on its row, or is harmless") {
  CHECK(figures_text(mutation_figures("passing.csv")) ==
        "harmless section-missing 20, point-missing 12, point-wrong 12, section-missing 10");
}

TEST_CASE("the library's stations get the same verdicts by cases and as a whole") {
  for (const char* name : {"abrial.csv", "passing.csv", "passing-wrong-platform.csv", "passing-forgotten-point.csv",
                           "passing-wrong-point.csv"}) {
    CAPTURE(name);
    const Layout layout = layout_of(library_text(name));
    CHECK(by_cases(layout) == as_a_whole(layout));
  }
}

TEST_CASE("random stations get the same verdicts by cases and as a whole, with one, two and three trains") {
  std::map<std::string, int> outcomes;
  for (std::uint32_t seed = 0; seed < railcheck::test::seed_count(150); ++seed) {
    CAPTURE(seed);
    const Layout layout = random_station(seed);
    const unsigned trains = 1 + seed % 3;
    const std::string verdicts = by_cases(layout, trains);
    CHECK(verdicts == as_a_whole(layout, trains));
    ++outcomes[verdicts];
  }
  CHECK(outcomes[""] > 10);
  CHECK(outcomes.size() > 8);
}

TEST_CASE("random stations get the verdicts of a naive simulation with long trains") {
  for (std::uint32_t seed = 0; seed < railcheck::test::seed_count(40); ++seed) {
    CAPTURE(seed);
    const Layout layout = random_station(seed);
    CHECK(by_cases(layout) == naively_violated(layout, 2, 2 + seed % 2));
  }
}

TEST_CASE("a case is widened by the routes that can bring a train into a locked section") {
  // Three locks C, so no train can start at S3 while it is set. But Two, which forgets C, still brings one there.
  const Layout layout = layout_of(
      "kind,name,from,to\nboundary,W\nboundary,E\nsection,A,W,B\nsection,B,A,C\nsection,C,B,D\nsection,D,C,E\n"
      "signal,S1,W,A\nsignal,S2,A,B\nsignal,S3,C,D\n"
      "route,entry,exit,sections\nOne,S1,S2,\nTwo,S2,S3,B\nThree,S3,E,C D\n");
  const Case widest = decompose(Interlocking(layout)).back();
  CHECK(widest.widened);
  CHECK(widest.routes == std::vector<RouteId>{0, 1, 2});
  CHECK(by_cases(layout, 1) == "");
  CHECK(as_a_whole(layout, 1) == "");
}

}  // namespace railcheck::station::test
