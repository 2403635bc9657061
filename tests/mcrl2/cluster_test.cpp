// Steps of many components. Random machines on one clock are held to their product, worked out state by state.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <random>

#include "checker/eval/interpreter.hpp"
#include "frontend/ir/evaluate.hpp"
#include "frontend/source/diagnostics.hpp"
#include "tests/mcrl2/support.hpp"
#include "tests/support/seeds.hpp"

namespace railcheck::mcrl2_test {
namespace {

constexpr int machine_count = 4;
constexpr int place_count = 3;
constexpr int counter_values = 4;

struct CounterTest {
  const char* text;
  /// A bit for each value of the counter that passes.
  unsigned passing;
};

/// The tests in a row cover all values. Those in the last row overlap.
constexpr std::array<std::array<CounterTest, 3>, 4> counter_tests{{
    {{{"n < 1", 0b0001}, {"n == 1 || n == 2", 0b0110}, {"n > 2", 0b1000}}},
    {{{"n mod 2 == 0", 0b0101}, {"n mod 2 != 0 && n < 2", 0b0010}, {"n == 3", 0b1000}}},
    {{{"n == 0", 0b0001}, {"n == 1", 0b0010}, {"!(n <= 1)", 0b1100}}},
    {{{"n <= 1", 0b0011}, {"n >= 1", 0b1110}, {"n != 2", 0b1011}}},
}};

struct Local {
  int place = 0;
  int counter = 0;
  auto operator<=>(const Local&) const = default;
};
using Locals = std::array<Local, machine_count>;

struct Tick {
  enum class Kind { sends_parity, accepts, adds };

  int place;
  CounterTest test;
  Kind kind;
  int next_place;
  int increase;
  std::uint32_t line = 0;

  std::string text(const std::string& machine) const {
    const bool sends = kind == Kind::sends_parity;
    return std::string(sends ? "" : "sum v: Nat . (v < 2) -> ") + "(" + test.text + ") -> t(" +
           (sends ? "n mod 2" : "v") + ") . " + machine + std::to_string(next_place) + "((n + " +
           std::to_string(increase) + (kind == Kind::adds ? " + v" : "") + ") mod " + std::to_string(counter_values) +
           ")";
  }

  std::optional<Local> after(Local from, int value) const {
    if (from.place != place || (test.passing >> from.counter & 1U) == 0) return std::nullopt;
    if (kind == Kind::sends_parity && value != from.counter % 2) return std::nullopt;
    return Local{next_place, (from.counter + increase + (kind == Kind::adds ? value : 0)) % counter_values};
  }
};

/// The source, the tick's value, the lines of the summands that take part, and the target.
using ClockStep = std::tuple<Locals, int, std::set<std::uint32_t>, Locals>;

class ClockedMachines {
 public:
  explicit ClockedMachines(unsigned seed) : random_(seed) {
    for (int machine = 0; machine < machine_count; ++machine) {
      for (int place = 0; place < place_count; ++place) add_place(machine, place);
    }
  }

  const std::string& declarations() const { return text_; }

  std::multiset<ClockStep> steps() const {
    std::multiset<ClockStep> all;
    std::set<Locals> seen{Locals{}};
    for (std::vector<Locals> pending{Locals{}}; !pending.empty();) {
      const Locals source = pending.back();
      pending.pop_back();
      for (const ClockStep& step : steps_from(source)) {
        all.insert(step);
        if (seen.insert(std::get<3>(step)).second) pending.push_back(std::get<3>(step));
      }
    }
    return all;
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

  void add_place(int machine, int place) {
    const std::string name = "M" + std::to_string(machine) + "_";
    text_ += "proc " + name + std::to_string(place) + "(n: Nat) = at(" + std::to_string(machine) + ", " +
             std::to_string(place) + ", n) . " + name + std::to_string(place) + "(n)";
    for (const CounterTest& test : counter_tests.at(below(8) == 0 ? 3 : below(3))) {
      Tick tick{place, test, static_cast<Tick::Kind>(below(8) == 0 ? 0 : 1 + below(2)), below(place_count), below(3)};
      // So that each place is reached, and with a counter that is no constant.
      if ((test.passing & 1U) != 0) tick = {place, test, Tick::Kind::adds, (place + 1) % place_count, 0};
      text_ += "\n + " + tick.text(name);
      tick.line = 1 + static_cast<std::uint32_t>(std::ranges::count(text_, '\n'));
      ticks_.at(machine).push_back(tick);
    }
    text_ += ";\n";
  }

  std::vector<ClockStep> steps_from(const Locals& source) const {
    std::vector<ClockStep> steps{{source, 0, {}, source}, {source, 1, {}, source}};
    for (int machine = 0; machine < machine_count; ++machine) {
      for (const ClockStep& part : std::exchange(steps, {})) {
        for (const Tick& tick : ticks_.at(machine)) {
          const std::optional<Local> next = tick.after(source.at(machine), std::get<1>(part));
          if (!next) continue;
          ClockStep& longer = steps.emplace_back(part);
          std::get<2>(longer).insert(tick.line);
          std::get<3>(longer).at(machine) = *next;
        }
      }
    }
    return steps;
  }

  std::mt19937 random_;
  std::string text_ = "act t, u, tick: Nat; at: Nat # Nat # Nat;\n";
  std::array<std::vector<Tick>, machine_count> ticks_;
};

/// A composition that has one `t` for a `t` of both operands.
std::string in_step(const std::string& left, const std::string& right) {
  return "rename({u -> t}, allow({u, at}, comm({t|t -> u}, " + left + " || " + right + ")))";
}

std::multiset<ClockStep> clock_steps_of(const ir::System& system) {
  const auto is_at = [&](const eval::Step& step) { return system.actions[step.label[0].id].name == "at"; };
  std::unordered_map<ir::State, Locals, ir::StateHash> shown;
  std::vector<std::pair<ir::State, eval::Step>> ticks;
  for (const ir::State& state : reachable_states(system)) {
    for (const eval::Step& step : eval::successors(system, state)) {
      const std::vector<ir::Value>& values = step.label[0].arguments;
      if (is_at(step)) {
        shown[state].at(values[0]) = {static_cast<int>(values[1]), static_cast<int>(values[2])};
      } else {
        ticks.emplace_back(state, step);
      }
    }
  }
  std::multiset<ClockStep> all;
  for (const auto& [source, step] : ticks) {
    std::set<std::uint32_t> lines;
    for (const ir::SummandId id : system.rules[step.rule].summands) {
      const ir::Summand& summand = system.summands[id];
      if (!summand.applies || ir::evaluate(summand.applies, source.values) == 1)
        lines.insert(summand.span.position().line);
    }
    all.emplace(shown.at(source), static_cast<int>(step.label[0].arguments[0]), lines, shown.at(step.target));
  }
  return all;
}

/// A process with a `t` for each value of its counter, and six of them that step together.
std::string six_counters(const std::string& last_guard) {
  std::string text = "act t, all; proc P(l: List(Nat), n: Nat) = ";
  for (int n = 0; n < 9; ++n) text += "(n == " + std::to_string(n) + ") -> t . P(n = " + std::to_string(n + 1) + ") + ";
  return text + "(n == 9 && " + last_guard + ") -> t . P([], 0); Q = P([1], 0);" +
         "init allow({all}, comm({t|t|t|t|t|t -> all}, Q || Q || Q || Q || Q || Q));";
}

}  // namespace

TEST_CASE("random machines on one clock take the steps of their product, however they are nested") {
  const std::array<std::string, 4> compositions{
      "allow({tick, at}, comm({t|t|t|t -> tick}, M0_0(0) || M1_0(0) || M2_0(0) || M3_0(0)))",
      in_step(in_step("M0_0(0)", "M1_0(0)"), in_step("M2_0(0)", "M3_0(0)")),
      in_step("M0_0(0)", in_step("M1_0(0)", in_step("M2_0(0)", "M3_0(0)"))),
      "allow({tick, at}, comm({t|t|t -> tick}, M0_0(0) || " + in_step("M1_0(0)", "M2_0(0)") + " || M3_0(0)))"};
  for (unsigned seed = 0; seed < test::seed_count(12); ++seed) {
    const ClockedMachines machines(seed);
    const std::string text = machines.declarations() + "init " + compositions.at(seed % compositions.size()) + ";";
    INFO(text);
    const ir::Model model = model_of(text);
    REQUIRE(model.system.rules.size() < 9 * 9 * 9 * 9);  // Each machine has nine ticks.
    const bool agrees = clock_steps_of(model.system) == machines.steps();
    REQUIRE(agrees);
  }
}

TEST_CASE("a step of many components needs no rule for each combination of their places") {
  std::string cycle;
  for (int i = 0; i < 12; ++i) cycle += "t(" + std::to_string(i % 3) + ") . ";
  const ir::Model model =
      model_of("act t, all: Nat; proc P = " + cycle + "P; R = sum n: Nat . t(n) . sum m: Nat . t(m) . R;" +
               "init allow({all}, comm({t|t|t|t|t|t|t -> all}, P || P || P || P || P || P || R));");
  CHECK(model.system.rules.size() == 1);
  CHECK(reachable_states(model.system).size() == 12);
  CHECK(runs_of(model.system, 4) == std::set<std::string>{"all(0) all(1) all(2) all(0)"});
}

TEST_CASE("nor does a step of many compositions") {
  std::string cycle;
  for (int i = 0; i < 12; ++i) cycle += "t(" + std::to_string(i % 3) + ") . ";
  const ir::Model model =
      model_of("act t, pair, all: Nat; proc P = " + cycle + "P;" + "Two = allow({pair}, comm({t|t -> pair}, P || P));" +
               "init allow({all}, comm({pair|pair|pair|pair -> all}, Two || Two || Two || Two));");
  CHECK(reachable_states(model.system).size() == 12);
  CHECK(runs_of(model.system, 4) == std::set<std::string>{"all(0) all(1) all(2) all(0)"});
}

TEST_CASE("a step of many components needs no rule for each combination of their conditions") {
  const ir::Model model = model_of(six_counters("#l < 2"));
  CHECK(model.system.rules.size() == 1);
  CHECK(reachable_states(model.system).size() == 20);
}

TEST_CASE("an undefined term in one of the conditions is an error only where that condition needs it") {
  const ir::Model model = model_of(six_counters("head(l) == 1"));
  CHECK(runs_of(model.system, 19).size() == 1);
  CHECK_THROWS_WITH_AS(runs_of(model.system, 20), doctest::Contains("`head([])` has no value"), source::InputError);
}

}  // namespace railcheck::mcrl2_test
