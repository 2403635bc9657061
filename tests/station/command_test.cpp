#include "checker/search/search.hpp"
#include "frontend/station/emit/mcrl2.hpp"
#include "frontend/station/translate.hpp"
#include "tests/cli/support.hpp"
#include "tests/station/random_station.hpp"
#include "tests/station/support.hpp"

namespace railcheck::station::test {
namespace {

using railcheck::test::column;
using railcheck::test::run_cli;
using railcheck::test::run_json;
using railcheck::test::Scratch;
using railcheck::test::text_of;

const std::string library = "models/stations/";

/// The verdicts of `check` on the formulas beside an emitted model, and then on its deadlock.
std::string emitted_verdicts(const Scratch& scratch) {
  std::vector<std::string> arguments = {"check", scratch.path("m.mcrl2")};
  for (const NamedFormula& formula : mcrl2_formulas()) {
    arguments.insert(arguments.end(), {"--formula", scratch.path("m." + formula.name + ".mcf")});
  }
  std::string formulas;
  std::string deadlock;
  for (const report::Json& result : run_json(arguments).json()["results"].items()) {
    (text_of(result["kind"]) == "deadlock" ? deadlock : formulas) += text_of(result["verdict"]) + " ";
  }
  return formulas + deadlock;
}

std::string expected_verdicts(const Findings& findings) {
  std::string verdicts;
  bool hazard = false;
  for (const Finding& finding : findings.results) {
    verdicts += finding.answer == station::Answer::violated ? "violated " : "holds ";
    hazard = hazard || finding.story;
  }
  return verdicts + (hazard ? "violated " : "holds ");
}

}  // namespace

TEST_CASE("a sound station passes, and the output states its assumptions") {
  const auto answer = run_cli({"station", library + "abrial.csv", "--trains", "3"});
  CHECK(answer.status == 0);
  CHECK(answer.out.find("14 sections, 5 points, 5 signals, 10 routes") != std::string::npos);
  CHECK(answer.out.find("up to 3 trains") != std::string::npos);
  CHECK(answer.out.find("6 hold") != std::string::npos);
}

TEST_CASE("a faulty station fails with its story, in text and in JSON") {
  const std::string path = library + "passing-wrong-point.csv";
  const auto text = run_cli({"station", path});
  CHECK(text.status == 1);
  CHECK(text.out.find("where point P2 lies reverse and turns it off route East-Main") != std::string::npos);
  CHECK(text.out.find("To blame: " + path + ":29:") != std::string::npos);

  const report::Json json = run_json({"station", path, "--no-static"}).json();
  CHECK(column(json["results"], "kind") == "station station station station station");
  CHECK(column(json["results"], "verdict") == "holds holds holds violated violated");
  CHECK(text_of(json["results"].items()[3]["trace"].items().back()["action"]) == "off_route(1, East-Main)");
  const report::Json finding = json["station"]["findings"].items()[3];
  CHECK(column(finding["flaws"], "line") == "29");
  CHECK(text_of(finding["snapshots"].items().back()["points"]["P2"]) == "reverse");
}

TEST_CASE("bad input and bad usage are refused") {
  const Scratch scratch;
  const std::string path = scratch.write("s.csv", replaced(library_text("passing.csv"), "AW W T1", "AW W T9"));
  const auto answer = run_json({"station", path});
  CHECK(answer.status == 2);
  CHECK(column(answer.json()["diagnostics"], "code") == "unknown-name");
  CHECK(run_cli({"station", library + "passing.csv", "--trains", "0"}).status == 2);
  CHECK(run_cli({"station", library + "passing.csv", "--out", scratch.path("m.mcrl2")}).status == 2);
}

TEST_CASE("the route table may be a file of its own") {
  const Scratch scratch;
  const std::string text = library_text("passing.csv");
  const std::size_t table = text.find("route,entry");
  const std::string track = scratch.write("track.csv", text.substr(0, table));
  CHECK(run_cli({"station", track}).status == 2);
  CHECK(run_cli({"station", track, "--routes", scratch.write("routes.csv", text.substr(table))}).status == 0);
}

TEST_CASE("a search that is cut short passes nothing") {
  const auto answer = run_json({"station", library + "abrial.csv", "--max-states", "2000", "--no-static"});
  CHECK(answer.status == 3);
  CHECK(answer.json()["complete"].truth() == false);
  CHECK(column(answer.json()["results"], "verdict").starts_with("inconclusive inconclusive inconclusive inconclusive"));
}

TEST_CASE("the library's stations meet their project file") { CHECK(run_cli({"verify", library}).status == 0); }

TEST_CASE("check gives an emitted model the same verdicts") {
  for (const char* name :
       {"passing.csv", "passing-wrong-platform.csv", "passing-forgotten-point.csv", "passing-wrong-point.csv"}) {
    CAPTURE(name);
    const Scratch scratch;
    REQUIRE(run_cli({"station", library + name, "--emit", "mcrl2", "--out", scratch.path("m.mcrl2")}).status == 0);
    CHECK(emitted_verdicts(scratch) ==
          expected_verdicts(findings_of(layout_of(library_text(name)), {.static_checks = false})));
  }
}

TEST_CASE("the emitted model of a random station has the states and the verdicts of its System") {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const Layout layout = random_station(seed);
    const Scratch scratch;
    const std::string path = scratch.write("m.mcrl2", to_mcrl2(layout, {}));
    for (const NamedFormula& formula : mcrl2_formulas()) scratch.write("m." + formula.name + ".mcf", formula.text);
    const Findings findings = findings_of(layout, {.static_checks = false});
    CHECK(emitted_verdicts(scratch) == expected_verdicts(findings));

    std::uint64_t states = 0;
    const Interlocking interlocking(layout);
    for (const Case& scope : decompose(interlocking)) {
      const search::Goals goals{.faults = {0, 1, 2, 3}, .exhaustive = true};
      const search::Outcome outcome = search::search(translate(interlocking, scope, 2).system, goals, {.threads = 1});
      const bool errs =
          std::any_of(outcome.faults.begin(), outcome.faults.end(), [](const auto& t) { return t.has_value(); });
      states += outcome.statistics.states - (errs ? 1 : 0);
    }
    // Each state of the model can wait, unless it has no case yet or follows a hazard.
    REQUIRE(run_cli({"explore", path, "--out", scratch.path("m.aut")}).status == 0);
    const std::string graph = scratch.read("m.aut");
    std::uint64_t waits = 0;
    for (std::size_t at = 0; (at = graph.find("\"wait\"", at)) != std::string::npos; ++at) ++waits;
    CHECK(waits == states);
  }
}

}  // namespace railcheck::station::test
