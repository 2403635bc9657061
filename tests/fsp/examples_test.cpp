#include "frontend/source/read.hpp"
#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

std::string text_of(const std::string& path) {
  source::Diagnostics diagnostics;
  const source::FilePtr file = source::read_file(path, diagnostics);
  REQUIRE(file);
  return file->text();
}

TEST_CASE("the manual's example holds, without a warning") {
  const std::string page = text_of("docs/fsp.md");
  const std::size_t start = page.find('\n', page.find("```fsp"));
  const std::string example = page.substr(start, page.find("```", start) - start);
  CHECK(try_load(example).messages() == "");
  CHECK(outcome(example, logic::Kind::safety, "ONE_AT_A_TIME") == "holds");
  CHECK(outcome(example, logic::Kind::progress, "CROSSES.2") == "holds");
  CHECK(outcome(example, logic::Kind::assertion, "SERVED") == "holds");
}

TEST_CASE("the published train has the paper's 19 states, and two local processes that it never reaches") {
  const Loaded loaded = try_load(text_of("models/train-to-train/train.lts"), {.target = "PUBLISHED"});
  REQUIRE(loaded.model);
  CHECK(explore(loaded.model->system).state_count() == 19);
  check_contains(loaded.messages(), "CHECK is never reached");
  check_contains(loaded.messages(), "DISMISS is never reached");
}

}  // namespace
}  // namespace railcheck::fsp_test
