// The files in stored/ are in formats that users have kept. They never change: a new version of a format adds a file.

#include "tests/cli/support.hpp"

namespace railcheck::test {
namespace {

std::string stored(const std::string& name) { return "tests/cli/stored/" + name; }

}  // namespace

TEST_CASE("version 1 of a project, its invariants and its station table opens whole") {
  const Answer answer = run_json({"verify", stored("project-1.toml")});
  CHECK(answer.status == 0);
  const std::vector<report::Json> runs = answer.json()["runs"].items();
  CHECK(column(answer.json()["runs"], "variant") == "base roomy[Room=2] roomy[Room=3] base");
  CHECK(column(runs.at(0)["results"], "name") == "live alone turns crowd same");
  CHECK(column(runs.at(0)["results"], "verdict") == "holds holds holds holds holds");
  CHECK(column(runs.at(2)["results"], "verdict") == "violated violated violated");
  CHECK(column(runs.at(3)["results"], "name") == "no-collision");
  CHECK(run_json({"station", stored("station-1.csv")}).json()["station"]["routes"].count() == 2);
}

TEST_CASE("version 1 of a trace keeps its steps, its constants and its end") {
  const Answer answer = run_json({"replay", stored("block.mcrl2"), stored("trace-1.trace")});
  CHECK(answer.status == 0);
  CHECK(answer.json()["followed"].count() == 2);
  CHECK(run_cli({"replay", stored("block.mcrl2"), stored("trace-1.trace"), "-D", "Room=3"}).status == 1);
}

TEST_CASE("version 1 of a label map still relates two models") {
  CHECK(run_cli({"compare", stored("block.lts"), stored("block.mcrl2"), "--map", stored("labels-1.map")}).status == 0);
  CHECK(run_cli({"compare", stored("block.lts"), stored("block.mcrl2")}).status == 1);
}

TEST_CASE("version 1 of a report is still a baseline") {
  const Answer answer = run_json({"check", stored("block.mcrl2"), "--baseline", stored("report-1.json")});
  CHECK(column(answer.json()["baseline"], "before") == "violated 3 3");
  CHECK(column(answer.json()["baseline"], "after") == "holds 2 2");
}

}  // namespace railcheck::test
