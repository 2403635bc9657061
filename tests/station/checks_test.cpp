#include "frontend/station/static_checks.hpp"
#include "tests/station/support.hpp"

namespace railcheck::station::test {
namespace {

Layout passing_with(const std::string& from, const std::string& to) {
  return layout_of(replaced(library_text("passing.csv"), from, to));
}

/// The code of each flaw, and the text that it points at.
std::string flaws_with(const std::string& from, const std::string& to) {
  const Layout layout = passing_with(from, to);
  std::string text;
  for (const Flaw& flaw : find_flaws(Interlocking(layout))) {
    text += flaw.code + (flaw.serious ? " [" : "? [") + std::string(flaw.origin.span.text()) + "] ";
  }
  return text;
}

/// Whether `holder` keeps `wanted` from being reserved, and up to which stage.
std::optional<Stage> exclusion(const Layout& layout, const std::string& holder, const std::string& wanted) {
  const auto id = [&](const std::string& name) {
    const auto found =
        std::find_if(layout.routes.begin(), layout.routes.end(), [&](const Route& r) { return r.name == name; });
    return static_cast<RouteId>(found - layout.routes.begin());
  };
  return Interlocking(layout).excludes(id(holder), id(wanted));
}

}  // namespace

TEST_CASE("the static checks point at the cell that is wrong") {
  CHECK(flaws_with("format", "format") == "");
  CHECK(flaws_with("AW W T1", "AW T1") == "section-missing [AW T1] ");
  CHECK(flaws_with("AW W T1", "AW W T1 SD") == "section-off-path [SD] ");
  CHECK(flaws_with("P3=N P2=R", "P3=N") == "point-missing [P3=N] ");
  CHECK(flaws_with("P3=N P2=R", "P3=R P2=R") == "point-wrong [P3=R] ");
  CHECK(flaws_with("P3=N P2=R", "P3=N P2=R P1=N") == "point-off-path? [P1=N] ");
  CHECK(flaws_with("P3=N P2=R", "P3=N P2=R P2=N") == "contradiction [P2=N] ");
  CHECK(flaws_with("S5,Stop,Y SD,P3=R,,,", "S5,West,Y,,,,") == "exit-unreachable [Loop-Siding,S5,West,Y] ");
  CHECK(flaws_with("S7,S6,Y T2,P3=R", "S7,West,Y T2 W AW LW,P3=R P1=R").starts_with("signal-passed? "));
  CHECK(flaws_with("East-Loop Siding-Loop", "East-Loop") == "one-way-conflict [West-Loop] ");
  CHECK(flaws_with("E P2=N,S6", "AE,S6") == "overlap-broken [AE] ");
  CHECK(flaws_with("E P2=N,S6", "E AE,S6") == "");
  CHECK(flaws_with("E P2=N,S6", "E P2=R,S6") == "overlap-point [P2=R] ");
  CHECK(flaws_with("Y P3=R,S4", "Y,S4") == "overlap-point [Y] ");
  CHECK(flaws_with("P2=N,,,P3=R", "P2=N,,,P3=N") == "flank-wrong [P3=N] ");
  CHECK(flaws_with("P2=N,,,P3=R", "P2=N,,,S3 T1") == "contradiction [S3] contradiction [T1] ");
}

TEST_CASE("routes exclude each other for as long as the table says") {
  const Layout layout = layout_of(library_text("passing.csv"));
  CHECK(exclusion(layout, "West-Main", "West-Loop") == 1);               // until W is released
  CHECK(exclusion(layout, "West-Main", "East-Main") == 2);               // a listed conflict
  CHECK(exclusion(layout, "West-Main", "Loop-East") == 1);               // the overlap
  CHECK(exclusion(layout, "West-Main", "Loop-West") == 2);               // a flank signal
  CHECK(exclusion(layout, "Main-East", "Loop-East") == 2);               // a flank point
  CHECK(exclusion(layout, "Main-East", "Loop-Siding") == std::nullopt);  // a flank point, but set the same way
  CHECK(exclusion(layout, "West-Main", "Main-East") == std::nullopt);    // onward over the overlap
  CHECK(exclusion(layout, "Main-East", "West-Main") == std::nullopt);
}

TEST_CASE("a collision is told as a story, with a snapshot for each step and the row to blame") {
  const Layout layout = layout_of(library_text("passing-wrong-platform.csv"));
  const Findings findings = findings_of(layout, {.static_checks = false});
  CHECK(violated(findings) == "no-collision");
  const Finding& finding = finding_named(findings, "no-collision");
  CHECK(finding.flaws.at(0).origin.span.text() == "AW W T1");
  const Story& story = finding.story.value();
  CHECK(layout.sections[story.section.value()].name == "T2");
  REQUIRE(story.scenes.size() == 9);
  CHECK(story.scenes[7].sentence.ends_with("moves into W; AW is released."));
  CHECK(story.scenes[8].sentence.find("moves into T2, and hits train") != std::string::npos);
  CHECK(story.initial.trains.empty());

  const auto cleared = std::find_if(story.scenes.begin(), story.scenes.end(),
                                    [](const Scene& scene) { return scene.action == "clear(West-Loop)"; });
  REQUIRE(cleared != story.scenes.end());
  const Route& route = layout.routes[cleared->after.routes.at(0).route];
  CHECK(cleared->after.proceed[route.entry]);
  CHECK(cleared->after.positions[route.points[0].point] == 1);
  CHECK(cleared->after.routes[0].sections.size() == 4);

  const Snapshot& last = story.scenes.back().after;
  CHECK_FALSE(last.proceed[route.entry]);
  CHECK(last.trains.at(0).section == last.trains.at(1).section);
  CHECK(last.routes.empty());
}

TEST_CASE("a point that is released too soon is moved under a train") {
  const Layout layout = layout_of(
      "kind,name,section,from,to,to 2\nboundary,W\nbuffer,N\nbuffer,S\nsection,A,,W,B\npoint,P,B,A,N,S\n"
      "signal,S1,,W,A\nroute,entry,exit,sections,points\nNorth,S1,N,A,P=N\nSouth,S1,S,A,P=R\n");
  const Findings findings = findings_of(layout, {.trains = 1, .static_checks = false});
  CHECK(violated(findings) == "no-point-moved");
  const Finding& finding = finding_named(findings, "no-point-moved");
  CHECK(finding.story->scenes.back().sentence ==
        "Route South moves point P to reverse under train 1, which is on route North.");
  CHECK(finding.flaws.at(0).code == "section-missing");
  CHECK(finding_named(findings, "no-collision").vacuous_because == "there is only one train");
}

TEST_CASE("a route that locks out its own train cannot be travelled") {
  const Findings findings = findings_of(passing_with("S7,S6,Y T2", "S7,S6,SD Y T2"), {.static_checks = false});
  CHECK(violated(findings) == "routes-usable");
  CHECK(finding_named(findings, "routes-usable").flaws.at(0).message ==
        "no train can travel route Siding-Loop: it needs section SD clear, in which its own train waits");
}

}  // namespace railcheck::station::test
