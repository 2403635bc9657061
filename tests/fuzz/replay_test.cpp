#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "fuzz/readers.hpp"
#include "tests/support/scratch.hpp"

namespace railcheck::fuzz {
namespace {

/// The code of the first error, or "accepted".
std::string outcome_of(const std::string& reader, const std::string& bytes, const test::Scratch& scratch = {}) {
  const source::Diagnostics diagnostics = feed(reader, bytes, scratch.folder());
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    if (diagnostic.severity == source::Severity::error) return diagnostic.code;
  }
  return "accepted";
}

}  // namespace

TEST_CASE("each reader tells good input from bad") {
  const std::vector<std::pair<std::string, std::string>> good{
      {"fsp", "P = (a -> P)."},
      {"mcrl2", "act a; init a;"},
      {"mcf", "[true* . a]<true>true"},
      {"aut", "des (0, 1, 1)\n(0, \"a\", 0)\n"},
      {"trace", "a\nb\n"},
      {"labels", "railcheck-labels 1\na -> b\n"},
      {"invariants", "version 1; invariant small: P(0).n < 2;"},
      {"project",
       "version = 1\n[[model]]\nname = \"m\"\nfile = \"m.lts\"\n"
       "[[model.requirement]]\nid = \"r\"\ntext = \"It never halts.\"\ncheck = \"deadlock\"\n"}};
  for (const auto& input : good) {
    CAPTURE(input.first);
    CHECK(outcome_of(input.first, input.second) == "accepted");
    CHECK(outcome_of(input.first, "railcheck-trace 99\n(") != "accepted");
  }
  CHECK(outcome_of("csv", "a,b") != "accepted");
  CHECK(outcome_of("railjson", "{}") != "accepted");
}

TEST_CASE("an input that names a file outside the scratch folder is left unread") {
  const test::Scratch outside;
  const std::string path = outside.write("bad.txt", "(");
  const test::Scratch scratch;
  scratch.write("bad.txt", "(");
  CHECK(outcome_of("fsp", "import P = \"bad.txt\"", scratch) != "accepted");
  CHECK(outcome_of("fsp", "import P = \"" + path + "\"", scratch) == "accepted");
  CHECK(outcome_of("project", "version = 1\ninclude = [\"bad.txt\"]", scratch) != "accepted");
  CHECK(outcome_of("project", "version = 1\ninclude = [\"" + path + "\"]", scratch) == "accepted");
}

// Each file is inputs/READER/NAME.OUTCOME.
TEST_CASE("the inputs that once showed a fault now get their outcome") {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("tests/fuzz/inputs")) {
    if (!entry.is_regular_file()) continue;
    const std::filesystem::path& path = entry.path();
    INFO(path.string());
    std::ifstream file(path, std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    CHECK("." + outcome_of(path.parent_path().filename(), bytes) == path.extension().string());
    ++count;
  }
  CHECK(count > 0);
}

}  // namespace railcheck::fuzz
