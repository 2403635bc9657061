#include <random>
#include <set>

#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

/// A deterministic process over a few neighbouring actions, so that components often have nothing in common.
std::string process_over_few_actions(const std::string& name, std::mt19937& random) {
  const auto first_action = random() % 7;
  std::string text = name + " = L0";
  for (int state = 0; state < 3; ++state) {
    std::string choices;
    for (const auto action : std::set{first_action + random() % 3, first_action + random() % 3}) {
      choices += (choices.empty() ? "a" : " | a") + std::to_string(action) + " -> L" + std::to_string(random() % 3);
    }
    text += ", L" + std::to_string(state) + " = (" + choices + ")";
  }
  return text + ".\n";
}

std::vector<std::string> judgements(const logic::Findings& findings) {
  std::vector<std::string> all;
  for (const logic::Result& result : findings.results) {
    REQUIRE(result.verdict != logic::Verdict::inconclusive);
    all.push_back(result.trace ? std::to_string(result.trace->steps.size()) : result.vacuous ? "vacuous" : "holds");
  }
  return all;
}

}  // namespace

TEST_CASE("reduction changes neither the verdict nor the vacuity of random properties") {
  std::multiset<std::string> seen_when_reduced;
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    std::string text;
    for (const char* name : {"A", "B", "C", "D", "property S", "property R"})
      text += process_over_few_actions(name, random);
    text += "IDLE = (tick -> tock -> IDLE). ||ALL = (A || B || C || D || IDLE || S || R).";
    INFO(text);
    const ir::Model model = load(text);
    logic::CheckOptions options{.search = {.threads = 1, .reduction = false}};
    if (seed % 2 == 0) options.only = {{logic::Kind::safety, "S"}};
    source::Diagnostics diagnostics;
    const std::vector<std::string> expected = judgements(logic::check(model, options, diagnostics));
    options.search = {.threads = 1, .interpreter_budget = 0, .reduction_threshold = 0};
    const logic::Findings reduced = logic::check(model, options, diagnostics);
    REQUIRE(judgements(reduced) == expected);
    if (reduced.statistics.reduced) seen_when_reduced.insert(expected.begin(), expected.end());
  }
  for (const char* judgement : {"holds", "vacuous", "3"}) CHECK(seen_when_reduced.count(judgement) > 2);
}

}  // namespace railcheck::fsp_test
