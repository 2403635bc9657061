#include <map>
#include <string>

#include "tests/cli/support.hpp"

namespace railcheck::test {
namespace {

/// On how many variants a requirement of the library holds, and how many seeded faults it catches.
struct LibraryRecord {
  int holds = 0;
  int catches = 0;
};

/// All stations have the same checks, so a fault in any of them shows that a check can fail.
std::string library_requirement(const report::Json& run, const report::Json& result) {
  const std::string owner = text_of(run["model"]).ends_with(".csv") ? "stations" : text_of(run["name"]);
  return owner + ": " + text_of(result["name"]);
}

}  // namespace

TEST_CASE("the library verifies, no requirement passes vacuously, and each catches a seeded fault") {
  const Answer answer = run_json({"verify"});
  CHECK(answer.status == 0);
  const report::Json verified = answer.json();
  CHECK_MESSAGE(verified["diagnostics"].items().empty(), verified["diagnostics"].dump());

  std::map<std::string, LibraryRecord> records;
  for (const report::Json& run : verified["runs"].items()) {
    const std::string variant = text_of(run["variant"]);
    for (const report::Json& result : run["results"].items()) {
      const std::string requirement = library_requirement(run, result);
      const std::string verdict = text_of(result["verdict"]);
      INFO(requirement, " on ", variant);
      CHECK(verdict == text_of(result["expected"]));
      CHECK_FALSE(result["vacuous"].truth().value_or(true));
      records[requirement].holds += verdict == "holds" ? 1 : 0;
      records[requirement].catches += verdict == "violated" ? 1 : 0;
    }
  }
  for (const auto& entry : records) {
    INFO(entry.first);
    CHECK(entry.second.holds > 0);
    CHECK(entry.second.catches > 0);
  }
  for (const std::string name : {"train-to-train: P6", "atp: R7", "atpb-onboard: set-normal", "atpb-line: no-collision",
                                 "interlocking: refines-0", "interlocking-network: axm0_9", "stations: no-collision"}) {
    CHECK_MESSAGE(records.contains(name), "the root project does not check ", name);
  }
}

TEST_CASE("Abrial's interlocking has its reference size") {
  const auto size = [](const std::string& level) {
    const report::Json explored =
        run_json({"explore", "models/interlocking/interlocking.mcrl2", "-D", "Level=" + level}).json();
    return explored["states"].dump() + " / " + explored["transitions"].dump();
  };
  CHECK(size("1") == "17117 / 65887");
  CHECK(size("2") == "17117 / 65887");
}

}  // namespace railcheck::test
