// Random compositions against a composer that multiplies explicit transition systems out, as the textbook defines it.
#include <algorithm>
#include <functional>
#include <map>
#include <random>
#include <set>

#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

constexpr int naive_error = -1;
using Names = std::set<std::string>;
using Steps = std::set<std::pair<std::string, int>>;

struct Naive {
  Names alphabet;
  std::vector<Steps> states;
};

Naive naive_parallel(const Naive& left, const Naive& right) {
  Naive both{left.alphabet, {}};
  both.alphabet.insert(right.alphabet.begin(), right.alphabet.end());
  std::vector<std::pair<int, int>> pairs{{0, 0}};
  std::map<std::pair<int, int>, int> numbers{{{0, 0}, 0}};
  for (std::size_t next = 0; next < pairs.size(); ++next) {
    const auto [from_left, from_right] = pairs[next];
    Steps steps;
    const auto add = [&](const std::string& label, int to_left, int to_right) {
      if (to_left == naive_error || to_right == naive_error) {
        steps.emplace(label, naive_error);
        return;
      }
      const auto [entry, is_new] = numbers.try_emplace({to_left, to_right}, pairs.size());
      if (is_new) pairs.push_back(entry->first);
      steps.emplace(label, entry->second);
    };
    for (const auto& [label, target] : left.states[from_left]) {
      if (!right.alphabet.contains(label)) add(label, target, from_right);
      for (const auto& [other, other_target] : right.states[from_right]) {
        if (label == other && label != "tau") add(label, target, other_target);
      }
    }
    for (const auto& [label, target] : right.states[from_right]) {
      if (!left.alphabet.contains(label)) add(label, from_left, target);
    }
    both.states.push_back(steps);
  }
  return both;
}

Naive naive_rename(const Naive& before, const std::function<Names(const std::string&)>& rename) {
  Naive after;
  for (const std::string& label : before.alphabet) after.alphabet.merge(rename(label));
  after.alphabet.erase("tau");
  for (const Steps& steps : before.states) {
    after.states.emplace_back();
    for (const auto& [label, target] : steps) {
      for (const std::string& now : label == "tau" ? Names{label} : rename(label))
        after.states.back().emplace(now, target);
    }
  }
  return after;
}

bool has_prefix(const std::string& label, const std::string& prefix) {
  return label == prefix || label.starts_with(prefix + ".");
}

Naive as_naive(const ir::System& system) {
  const ir::Lts lts = explore(system);
  Naive naive{{}, std::vector<Steps>(lts.state_count())};
  for (ir::StateId state = 0; state < lts.state_count(); ++state) {
    for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
      const ir::StateId target = lts.edge_target[edge];
      naive.states[state].emplace(ir::to_string(lts.labels[lts.edge_label[edge]], system.actions),
                                  target == lts.error_state ? naive_error : static_cast<int>(target));
    }
  }
  return naive;
}

bool bisimilar(const Naive& left, const Naive& right) {
  std::vector<std::vector<int>> blocks{std::vector<int>(left.states.size()), std::vector<int>(right.states.size())};
  for (std::size_t count = 0;;) {
    std::map<Steps, int> signatures;
    for (std::size_t side = 0; side < 2; ++side) {
      std::vector<int> refined;
      for (const Steps& steps : (side == 0 ? left : right).states) {
        Steps signature;
        for (const auto& [label, to] : steps) signature.emplace(label, to == naive_error ? to : blocks[side][to]);
        refined.push_back(signatures.try_emplace(signature, signatures.size()).first->second);
      }
      blocks[side] = refined;
    }
    if (signatures.size() == count) return blocks[0][0] == blocks[1][0];
    count = signatures.size();
  }
}

/// Writes random definitions, and composes them naively as it goes.
class CompositionMaker {
 public:
  explicit CompositionMaker(unsigned seed) : random_(seed) {}

  std::string text;
  std::vector<Naive> made;

  void primitive(bool is_property, bool may_fail) {
    const int size = 1 + pick(3);
    Naive process{{action()}, std::vector<Steps>(size)};
    const std::string extension = *process.alphabet.begin();
    text += std::string(is_property ? "property " : "") + next_name() + " = L0";
    for (int state = 0; state < size; ++state) {
      std::string choices;
      Names used;
      for (int i = 1 + pick(3); i > 0; --i) {
        const std::string label = action();
        const int target = may_fail && pick(12) == 0 ? naive_error : pick(size);
        if (!used.insert(label).second && is_property) continue;
        process.alphabet.insert(label);
        process.states[state].emplace(label, target);
        choices +=
            (choices.empty() ? "" : " | ") + label + " -> " + (target < 0 ? "ERROR" : "L" + std::to_string(target));
      }
      text += ", L" + std::to_string(state) + " = (" + choices + ")";
    }
    text += " + {" + extension + "}.\n";
    if (is_property) complete(process);
    made.push_back(process);
  }

  /// With `compose`, a relabelling from outside applies to the whole, as it does in the naive composer.
  void composite(int first, int count) {
    text += "compose ||" + next_name() + " = (";
    Naive whole = element(first + pick(count));
    text += " || ";
    whole = naive_parallel(whole, element(pick(static_cast<int>(made.size()))));
    text += ")";
    if (pick(2) == 0) prioritise(whole);
    if (pick(3) == 0) {
      const std::string listed = action();
      const bool hides = pick(3) > 0;
      text += (hides ? " \\ {" : " @ {") + listed + "}";
      whole =
          naive_rename(whole, [&](auto& label) { return Names{has_prefix(label, listed) == hides ? "tau" : label}; });
    }
    text += ".\n";
    made.push_back(whole);
  }

  int pick(int count) { return static_cast<int>(random_() % count); }

 private:
  std::string action() { return std::vector<std::string>{"a", "b", "c", "a.b"}[pick(4)]; }
  std::string next_name() const { return "P" + std::to_string(made.size()); }

  static void complete(Naive& property) {
    for (Steps& steps : property.states) {
      Names forbidden = property.alphabet;
      for (const auto& step : steps) forbidden.erase(step.first);
      for (const std::string& label : forbidden) steps.emplace(label, naive_error);
    }
  }

  Naive element(int number) {
    Naive part = made[number];
    const int form = pick(8);
    text += std::string(form == 0 ? "a:" : form == 1 ? "{a, c}::" : "") + "P" + std::to_string(number);
    if (form == 0) part = naive_rename(part, [](auto& label) { return Names{"a." + label}; });
    if (form == 1) part = naive_rename(part, [](auto& label) { return Names{"a." + label, "c." + label}; });
    if (pick(2) == 0) return part;
    const std::string old_label = action();
    const std::string first = action();
    const std::string second = action();
    text += " / {{" + first + ", " + second + "}/" + old_label + "}";
    return naive_rename(part, [&](const std::string& label) {
      if (!has_prefix(label, old_label)) return Names{label};
      return Names{first + label.substr(old_label.size()), second + label.substr(old_label.size())};
    });
  }

  void prioritise(Naive& whole) {
    const std::string listed = action();
    const bool high = pick(2) == 0;
    text += (high ? " << {" : " >> {") + listed + "}";
    const auto yields = [&](const auto& step) { return has_prefix(step.first, listed) != high; };
    for (Steps& steps : whole.states) {
      if (!std::all_of(steps.begin(), steps.end(), yields)) std::erase_if(steps, yields);
    }
  }

  std::mt19937 random_;
};

TEST_CASE("random compositions agree with a naive composer") {
  std::size_t larger = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CompositionMaker maker(seed);
    for (int i = 0; i < 3; ++i) maker.primitive(maker.pick(4) == 0, true);
    maker.composite(0, 3);
    maker.composite(3, 1);
    maker.composite(3, 2);
    INFO(maker.text);
    const Naive ours = as_naive(load(maker.text).system);
    CHECK(bisimilar(ours, maker.made.back()));
    larger += ours.states.size() > 5 ? 1 : 0;
  }
  CHECK(larger > 50);
}

TEST_CASE("a property's verdict does not depend on the other properties") {
  std::map<logic::Verdict, int> verdicts;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CompositionMaker maker(seed);
    for (int i = 0; i < 5; ++i) maker.primitive(i >= 2, seed % 2 == 0 && i < 2);
    const std::string system = maker.text + "ALL = ({a, b, c, a.b} -> ALL). ||C = (ALL || P0 || P1 || P4";
    INFO(system);
    const logic::Verdict alone = result_of(load(system + ")."), logic::Kind::safety, "P4").verdict;
    CHECK(result_of(load(system + " || P2 || P3)."), logic::Kind::safety, "P4").verdict == alone);
    ++verdicts[alone];
  }
  CHECK(verdicts[logic::Verdict::holds] > 10);
  CHECK(verdicts[logic::Verdict::violated] > 10);
}

}  // namespace
}  // namespace railcheck::fsp_test
