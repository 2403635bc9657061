// Random nests of operators against the operational rules, applied with no filter to concrete actions.
#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "tests/mcrl2/support.hpp"

namespace railcheck::mcrl2_test {
namespace {

/// Such as "a(1)".
using NaiveLabel = std::multiset<std::string>;

/// Each leaf takes one step and then stops, so a step of the whole is a label and the set of leaves that it uses up.
struct NaiveProcess {
  std::string text;
  std::set<std::pair<NaiveLabel, unsigned>> steps;
};

std::string joined(const auto& parts, const std::string& separator) {
  std::string text;
  for (const auto& part : parts) text += (text.empty() ? "" : separator) + part;
  return text;
}

class NaiveGenerator {
 public:
  explicit NaiveGenerator(unsigned seed) : random_(seed) {}

  NaiveProcess process(unsigned leaves) {
    NaiveProcess result = leaves == 1 ? leaf() : parallel(leaves);
    for (unsigned count = below(leaves == 1 ? 2 : 3); count > 0; --count) result = with_operator(result);
    return result;
  }

 private:
  unsigned below(unsigned limit) { return static_cast<unsigned>(random_() % limit); }
  std::string name() { return {static_cast<char>('a' + below(4))}; }

  NaiveProcess leaf() {
    NaiveProcess result;
    const unsigned self = 1U << next_leaf_++;
    const std::string summed = name();
    for (const char* value : {"(0)", "(1)"}) result.steps.insert({{summed + value}, self});
    NaiveLabel label;
    for (unsigned size = below(3); size > 0; --size) label.insert(name() + (below(2) == 0 ? "(0)" : "(1)"));
    result.steps.insert({label, self});
    result.text =
        "((sum n: Nat . (n < 2) -> " + summed + "(n)) + " + (label.empty() ? "tau" : joined(label, "|")) + ") . delta";
    return result;
  }

  NaiveProcess parallel(unsigned leaves) {
    const unsigned on_left = 1 + below(leaves - 1);
    const NaiveProcess left = process(on_left);
    const NaiveProcess right = process(leaves - on_left);
    NaiveProcess result{"(" + left.text + " || " + right.text + ")", left.steps};
    result.steps.insert(right.steps.begin(), right.steps.end());
    for (const auto& [first, used] : left.steps) {
      for (auto [second, also_used] : right.steps) {
        second.insert(first.begin(), first.end());
        result.steps.insert({second, used | also_used});
      }
    }
    return result;
  }

  static NaiveProcess mapped(const std::string& head, const NaiveProcess& inner,
                             const std::function<bool(NaiveLabel&)>& keeps) {
    NaiveProcess result{head + ", " + inner.text + ")", {}};
    for (auto [label, used] : inner.steps) {
      if (keeps(label)) result.steps.insert({label, used});
    }
    return result;
  }

  /// Replaces the actions `from`, where they have one value, by `to` or by nothing.
  static bool replace(NaiveLabel& label, const std::vector<std::string>& from, const std::string& to) {
    for (const char* value : {"(0)", "(1)"}) {
      NaiveLabel wanted;
      for (const std::string& part : from) wanted.insert(part + value);
      while (std::includes(label.begin(), label.end(), wanted.begin(), wanted.end())) {
        for (const std::string& part : wanted) label.erase(label.find(part));
        if (!to.empty()) label.insert(to + value);
      }
    }
    return true;
  }

  NaiveProcess with_operator(const NaiveProcess& inner) {
    const std::string from = name();
    std::string to = name();
    while (to == from) to = name();
    std::string partner = name();
    while (partner == to) partner = name();
    switch (below(6)) {
      case 0:
        return mapped("hide({" + from + "}", inner, [&](NaiveLabel& label) { return replace(label, {from}, ""); });
      case 1:
        return mapped("rename({" + from + "->" + to + "}", inner,
                      [&](NaiveLabel& label) { return replace(label, {from}, to); });
      case 2:
        return mapped("block({" + from + "}", inner, [&](NaiveLabel& label) {
          return !label.contains(from + "(0)") && !label.contains(from + "(1)");
        });
      case 3:
        return allowed(inner);
      default:
        return mapped("comm({" + from + "|" + partner + "->" + to + "}", inner, [&](NaiveLabel& label) {
          return replace(label, {from, partner}, to);
        });
    }
  }

  NaiveProcess allowed(const NaiveProcess& inner) {
    std::set<std::string> bags;
    for (int i = 0; i < 6; ++i) {
      NaiveLabel bag;
      for (unsigned size = 1 + below(3); size > 0; --size) bag.insert(name());
      bags.insert(joined(bag, "|"));
    }
    return mapped("allow({" + joined(bags, ", ") + "}", inner, [&](NaiveLabel& label) {
      NaiveLabel names;
      for (const std::string& action : label) names.insert(action.substr(0, 1));
      return label.empty() || bags.contains(joined(names, "|"));
    });
  }

  std::mt19937 random_;
  unsigned next_leaf_ = 0;
};

std::set<std::string> naive_runs_of_two(const NaiveProcess& process) {
  const auto text = [](const NaiveLabel& label) { return label.empty() ? "tau" : joined(label, "|"); };
  std::set<std::string> all;
  for (const auto& [first, used] : process.steps) {
    bool goes_on = false;
    for (const auto& [second, also_used] : process.steps) {
      if ((used & also_used) != 0) continue;
      goes_on = true;
      all.insert(text(first) + " " + text(second));
    }
    if (!goes_on) all.insert(text(first));
  }
  return all.empty() ? std::set<std::string>{""} : all;
}

}  // namespace

TEST_CASE("random compositions take the steps that the operational rules give") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const NaiveProcess process = NaiveGenerator(seed).process(2 + seed % 3);
    // After an action the composition is inside one component, which is another path through the translation.
    const bool nested = seed % 4 == 0;
    const std::string text = "act a, b, c, d: Nat; init " + std::string(nested ? "tau . " : "") + process.text + ";";
    INFO(text);
    std::set<std::string> expected;
    for (const std::string& run : naive_runs_of_two(process))
      expected.insert(nested ? (run.empty() ? "tau" : "tau " + run) : run);
    REQUIRE(runs_of(model_of(text).system, nested ? 3 : 2) == expected);
  }
}

}  // namespace railcheck::mcrl2_test
