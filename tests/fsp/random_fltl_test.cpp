// Random asserts on random systems, against two references that build no automaton.
#include <algorithm>
#include <random>

#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

/// The atoms are the actions `a` and `b`, and the fluent `F`.
struct Shape {
  std::string op;
  std::vector<Shape> operands;

  std::string text() const {
    if (operands.empty()) return op;
    return operands.size() == 1 ? op + " " + operands[0].text()
                                : "(" + operands[0].text() + " " + op + " " + operands[1].text() + ")";
  }
};

Shape random_shape(std::mt19937& random, int depth) {
  const std::vector<std::string> ops{"a",  "b",  "F",  "!",  "X",   "[]", "<>", "[]",
                                     "<>", "&&", "||", "->", "<->", "U",  "W"};
  const std::size_t op = depth == 0 || random() % 8 == 0 ? random() % 3 : 3 + random() % (ops.size() - 3);
  Shape shape{ops[op], {}};
  for (int i = op < 3 ? 0 : op < 9 ? 1 : 2; i > 0; --i) shape.operands.push_back(random_shape(random, depth - 1));
  return shape;
}

/// Each state has one or two steps.
using SmallSystem = std::vector<std::vector<std::pair<char, std::size_t>>>;

bool fluent_after(bool before, char action) { return action == 'a' || (before && action != 'c'); }

bool connective(const std::string& op, bool left, bool right) {
  return op == "!"    ? !left
         : op == "&&" ? left && right
         : op == "||" ? left || right
         : op == "->" ? !left || right
                      : left == right;
}

bool is_fixpoint(const std::string& op) { return op == "[]" || op == "<>" || op == "U" || op == "W"; }

/// The truth at each position of a word whose last position is followed by `loop_start`.
std::vector<bool> truth(const Shape& shape, const std::string& word, std::size_t loop_start) {
  const std::string& op = shape.op;
  std::vector<bool> result(word.size(), op == "[]" || op == "W");
  if (shape.operands.empty()) {
    bool fluent = false;
    for (std::size_t i = 0; i < word.size(); ++i) {
      fluent = fluent_after(fluent, word[i]);
      result[i] = op == "F" ? fluent : word[i] == op[0];
    }
    return result;
  }
  const std::vector<bool> left = truth(shape.operands[0], word, loop_start);
  const std::vector<bool> right = shape.operands.size() > 1 ? truth(shape.operands[1], word, loop_start) : left;
  for (int round = 0; round < 2; ++round) {
    for (std::size_t i = word.size(); i-- > 0;) {
      const std::size_t next = i + 1 < word.size() ? i + 1 : loop_start;
      if (is_fixpoint(op)) {
        result[i] = (op != "[]" && right[i]) || ((op == "<>" || left[i]) && result[next]);
      } else {
        result[i] = op == "X" ? left[next] : connective(op, left[i], right[i]);
      }
    }
  }
  return result;
}

/// After one turn of the loop, the fluent's values repeat too.
bool lasso_satisfies(const Shape& shape, const std::string& word, std::size_t loop_start) {
  return truth(shape, word + word.substr(loop_start), word.size())[0];
}

bool some_lasso_violates(const Shape& shape, const SmallSystem& system, std::vector<std::size_t>& path,
                         const std::string& word) {
  constexpr std::size_t longest = 6;
  for (std::size_t start = 0; start < word.size(); ++start) {
    if (path[start] == path.back() && !lasso_satisfies(shape, word, start)) return true;
  }
  if (word.size() == longest) return false;
  for (const auto& [action, target] : system[path.back()]) {
    path.push_back(target);
    if (some_lasso_violates(shape, system, path, word + action)) return true;
    path.pop_back();
  }
  return false;
}

/// A Markov chain without its probabilities. Following Courcoubetis and Yannakakis, each temporal operator splits its
/// states by that operator's truth, which gives a chain again.
class Chain {
 public:
  explicit Chain(const SmallSystem& system) {
    const auto id = [](std::size_t state, std::size_t step, bool fluent) {
      return 4 * state + 2 * step + (fluent ? 1 : 0);
    };
    nodes_.resize(4 * system.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      const auto& steps = system[node / 4];
      const auto [action, target] = steps[std::min(node / 2 % 2, steps.size() - 1)];
      const bool fluent = fluent_after(node % 2 == 1, action);
      nodes_[node] = {{id(target, 0, fluent), id(target, 1, fluent)},
                      node == 0 || node == 2,
                      {action == 'a', action == 'b', fluent}};
    }
  }

  bool almost_surely(const Shape& shape) {
    const std::size_t fact = label(shape);
    return std::all_of(nodes_.begin(), nodes_.end(),
                       [&](const Node& node) { return !node.initial || node.facts[fact]; });
  }

 private:
  struct Node {
    std::vector<std::size_t> next;
    bool initial = false;
    std::vector<bool> facts;
  };

  template <typename Value>
  std::size_t add_fact(const Value& value) {
    for (Node& node : nodes_) node.facts.push_back(value(node.facts));
    return nodes_[0].facts.size() - 1;
  }

  std::size_t negated(std::size_t fact) {
    return add_fact([&](const std::vector<bool>& facts) { return !facts[fact]; });
  }

  std::size_t label(const Shape& shape) {
    const std::string& op = shape.op;
    if (shape.operands.empty()) return std::string("abF").find(op);
    const std::size_t left = label(shape.operands[0]);
    const std::size_t right = shape.operands.size() > 1 ? label(shape.operands[1]) : left;
    const std::size_t always = add_fact([](const std::vector<bool>&) { return true; });
    if (op == "X") return next(left);
    if (op == "U" || op == "<>") return until(op == "U" ? left : always, right);
    if (op == "[]") return negated(until(always, negated(left)));
    if (op != "W")
      return add_fact([&](const std::vector<bool>& facts) { return connective(op, facts[left], facts[right]); });
    const std::size_t neither = add_fact([&](const std::vector<bool>& facts) { return !facts[left] && !facts[right]; });
    return negated(until(negated(right), neither));
  }

  /// Keeps the copies for which `exists(node, truth)`, and their arcs for which `follows(node, truth, next, its
  /// truth)`.
  template <typename Exists, typename Follows>
  std::size_t split(const Exists& exists, const Follows& follows) {
    std::vector<std::size_t> number(2 * nodes_.size());
    std::vector<std::size_t> copies;
    for (std::size_t copy = 0; copy < number.size(); ++copy) {
      number[copy] = copies.size();
      if (exists(copy / 2, copy % 2 == 1)) copies.push_back(copy);
    }
    std::vector<Node> result;
    for (const std::size_t copy : copies) {
      Node& node = result.emplace_back(Node{{}, nodes_[copy / 2].initial, nodes_[copy / 2].facts});
      node.facts.push_back(copy % 2 == 1);
      for (const std::size_t next : nodes_[copy / 2].next) {
        for (const bool value : {false, true}) {
          if (exists(next, value) && follows(copy / 2, copy % 2 == 1, next, value))
            node.next.push_back(number[2 * next + (value ? 1 : 0)]);
        }
      }
    }
    nodes_ = result;
    return nodes_[0].facts.size() - 1;
  }

  std::size_t next(std::size_t fact) {
    return split(
        [&](std::size_t node, bool value) {
          const std::vector<std::size_t>& next = nodes_[node].next;
          return std::any_of(next.begin(), next.end(), [&](std::size_t to) { return nodes_[to].facts[fact] == value; });
        },
        [&](std::size_t, bool value, std::size_t to, bool) { return nodes_[to].facts[fact] == value; });
  }

  std::size_t until(std::size_t left, std::size_t right) {
    const auto waits = [&](std::size_t node) { return nodes_[node].facts[left] && !nodes_[node].facts[right]; };
    const auto can_wait_for = [&](std::vector<bool> goal) {
      for (bool grew = true; grew;) {
        grew = false;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
          for (const std::size_t to : nodes_[node].next) {
            if (!goal[node] && waits(node) && goal[to]) goal[node] = grew = true;
          }
        }
      }
      return goal;
    };
    std::vector<bool> may_hold;
    may_hold.reserve(nodes_.size());
    for (const Node& node : nodes_) may_hold.push_back(node.facts[right]);
    may_hold = can_wait_for(may_hold);
    std::vector<bool> may_fail = may_hold;
    may_fail.flip();
    may_fail = can_wait_for(may_fail);
    return split([&](std::size_t node, bool value) -> bool { return value ? may_hold[node] : may_fail[node]; },
                 [&](std::size_t node, bool value, std::size_t, bool then) { return !waits(node) || value == then; });
  }

  std::vector<Node> nodes_;
};

SmallSystem random_system(std::mt19937& random, std::string& text) {
  SmallSystem system(1 + random() % 4);
  text = "P = S0";
  for (std::size_t state = 0; state < system.size(); ++state) {
    text += ", S" + std::to_string(state) + " = (";
    for (std::size_t i = random() % 3 == 0 ? 1 : 2; i > 0; --i) {
      const auto action = static_cast<char>('a' + random() % 3);
      system[state].emplace_back(action, random() % system.size());
      text += action + (" -> S" + std::to_string(system[state].back().second)) + (i > 1 ? " | " : ")");
    }
  }
  text += ". fluent F = <a, c> assert A = ";
  return system;
}

/// A counterexample without a loop must be one whatever follows.
void check_counterexample(const Shape& shape, const ir::Model& model, const eval::Trace& trace) {
  std::string word;
  for (const eval::Step& step : trace.steps) word += ir::to_string(step.label, model.system.actions);
  INFO(word);
  CHECK(eval::replays(model.system, trace));
  if (trace.loop_start) {
    CHECK(!lasso_satisfies(shape, word, *trace.loop_start));
    return;
  }
  for (const char* loop : {"a", "b", "c", "abc"}) CHECK(!lasso_satisfies(shape, word + loop, word.size()));
}

TEST_CASE("random asserts agree with a lasso search, and under fair choice with a Markov chain") {
  int violated = 0;
  int needs_fairness = 0;
  constexpr int rounds = 1500;
  for (unsigned seed = 0; seed < rounds; ++seed) {
    std::mt19937 random(seed);
    std::string text;
    const SmallSystem system = random_system(random, text);
    const Shape shape = random_shape(random, 2 + static_cast<int>(seed % 3));
    text += shape.text();
    INFO(text);
    const ir::Model model = load(text);
    const logic::Result strict = result_of(model, logic::Kind::assertion, "A", false);
    const logic::Result fair = result_of(model, logic::Kind::assertion, "A", true);
    std::vector<std::size_t> path{0};
    if (strict.verdict != logic::Verdict::violated) {
      CHECK(strict.verdict == logic::Verdict::holds);
      CHECK(!some_lasso_violates(shape, system, path, ""));
    }
    CHECK(fair.verdict == (Chain(system).almost_surely(shape) ? logic::Verdict::holds : logic::Verdict::violated));
    for (const logic::Result* result : {&strict, &fair}) {
      if (result->verdict == logic::Verdict::violated) check_counterexample(shape, model, *result->trace);
    }
    violated += fair.verdict == logic::Verdict::violated ? 1 : 0;
    needs_fairness += fair.verdict != strict.verdict ? 1 : 0;
  }
  CHECK(violated > rounds / 5);
  CHECK(violated < rounds * 4 / 5);
  CHECK(needs_fairness > rounds / 50);
}

}  // namespace
}  // namespace railcheck::fsp_test
