#pragma once

#include <doctest/doctest.h>

#include <sstream>
#include <string>
#include <vector>

#include "checker/cli/run.hpp"
#include "checker/report/json.hpp"
#include "tests/support/scratch.hpp"

namespace railcheck::test {

struct Answer {
  int status = 0;
  std::string out;
  std::string err;

  report::Json json() const {
    const auto parsed = report::Json::parse(out);
    REQUIRE_MESSAGE(parsed, "not JSON: ", out, err);
    return *parsed;
  }
};

/// Runs the command line in this process.
inline Answer run_cli(const std::vector<std::string>& arguments, const std::string& input = "") {
  std::istringstream in(input);
  std::ostringstream out, err;
  const int status = cli::run(arguments, in, out, err);
  return {status, out.str(), err.str()};
}

inline Answer run_json(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  return run_cli(arguments);
}

inline std::string text_of(const report::Json& json) { return json.text().value_or(json.dump()); }

/// The value of `key` in each item, joined by spaces.
inline std::string column(const report::Json& items, const std::string& key) {
  std::string joined;
  for (const report::Json& item : items.items()) joined += (joined.empty() ? "" : " ") + text_of(item[key]);
  return joined;
}

}  // namespace railcheck::test

#define CHECK_CONTAINS(text, part)                                                                       \
  CHECK_MESSAGE(std::string(text).find(part) != std::string::npos, "no `", std::string(part), "` in:\n", \
                std::string(text))
#define CHECK_LACKS(text, part) \
  CHECK_MESSAGE(std::string(text).find(part) == std::string::npos, "`", std::string(part), "` in:\n", std::string(text))
