#include <filesystem>
#include <fstream>
#include <iterator>

#include "tests/cli/support.hpp"

namespace railcheck::test {
namespace {

/// Makes a folder the current one for a while.
class InFolder {
 public:
  explicit InFolder(const std::string& folder) { std::filesystem::current_path(folder); }
  ~InFolder() { std::filesystem::current_path(before_); }
  InFolder(const InFolder&) = delete;
  InFolder& operator=(const InFolder&) = delete;

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
};

/// Runs the command that opens a console block, and looks for each of the block's other lines in its output.
void check_console_block(const std::string& block) {
  std::istringstream lines(block);
  std::string line;
  std::getline(lines, line);
  std::istringstream words(line.substr(std::string("$ railcheck ").size()));
  const Answer answer = run_cli({std::istream_iterator<std::string>(words), {}});
  while (std::getline(lines, line)) {
    if (line.ends_with(" ms")) line.resize(line.rfind("  "));
    CHECK_CONTAINS(answer.out, line);
  }
}

TEST_CASE("the tutorial's files give the output that it shows") {
  std::ifstream page("docs/tutorial.md");
  const Scratch scratch;
  const InFolder in_scratch(scratch.folder());
  std::string file_name;
  int commands = 0;
  for (std::string line; std::getline(page, line);) {
    if (line.ends_with("`:")) {
      line.resize(line.size() - 2);
      file_name = line.substr(line.rfind('`') + 1);
    }
    if (!line.starts_with("```")) continue;
    std::string block;
    for (std::string inner; std::getline(page, inner) && inner != "```";) block += inner + "\n";
    if (line == "```console") {
      check_console_block(block);
      ++commands;
    } else if (line != "```sh") {
      scratch.write(file_name, block);
    }
  }
  CHECK(commands == 4);
}

}  // namespace
}  // namespace railcheck::test
