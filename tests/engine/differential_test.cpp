#include <doctest/doctest.h>

#include "checker/eval/stepper.hpp"
#include "frontend/mcrl2/load.hpp"
#include "tests/engine/random_model.hpp"
#include "tests/support/naive_search.hpp"
#include "tests/support/seeds.hpp"

namespace railcheck::test {
namespace {

constexpr unsigned usual_seeds = 120;

struct RandomCase {
  std::string text;
  ir::System system;
  search::Goals goals;
  std::optional<NaiveSpace> space;
};

RandomCase random_case(std::uint64_t seed, bool partial, bool plain) {
  RandomModel generator(seed, partial, plain);
  RandomCase one{generator.text()};
  const source::FilePtr invariant =
      source::make_file("invariant", generator.invariant() + " || " + generator.invariant());
  source::Diagnostics diagnostics;
  const auto end = static_cast<std::uint32_t>(invariant->text().size());
  auto model = mcrl2::load(source::make_file("random.mcrl2", one.text), {.invariants = {{"i", {invariant, 0, end}}}},
                           diagnostics);
  one.text += "% invariant: " + invariant->text();
  for (const source::Diagnostic& diagnostic : diagnostics.all()) one.text += "\n% " + diagnostic.message;
  REQUIRE_MESSAGE(model, one.text);
  one.system = std::move(model->system);
  if (seed % 3 == 0 && !one.system.rules.empty()) {
    one.system.faults.push_back({"fault"});
    one.system.rules[seed % one.system.rules.size()].fault = 0;
    one.goals.faults = {0};
  }
  one.goals.deadlock = seed % 5 != 0;
  one.goals.invariants = {model->invariants[0].condition};
  one.space = NaiveSpace::of(one.system, one.goals.invariants, 1500);
  return one;
}

search::Monitor random_monitor(std::uint64_t seed, std::uint32_t state_count) {
  const auto next = [seed, state_count](std::uint32_t state, const ir::Label& label) {
    std::mt19937_64 random(seed * 1000 + state * 20 + (label.empty() ? 19 : label[0].id));
    std::vector<std::uint32_t> targets;
    if (random() % 3 != 0) targets.push_back(state);
    if (random() % 2 == 0) targets.push_back(static_cast<std::uint32_t>(random() % state_count));
    return targets;
  };
  return {state_count, {0, 1}, {state_count - 1}, next};
}

void check_goals(const RandomCase& one, const search::Goals& goals, const search::Outcome& outcome) {
  const NaiveSpace& space = *one.space;
  const auto agree = [&](const std::optional<eval::Trace>& trace, std::optional<std::size_t> distance) {
    REQUIRE(trace.has_value() == distance.has_value());
    if (trace) CHECK(eval::replays(one.system, *trace));
    if (outcome.statistics.shortest) CHECK(length_of(trace) == distance);
  };
  REQUIRE_FALSE(outcome.failure);
  if (goals.deadlock)
    agree(outcome.deadlock, space.distance_to([&](std::size_t id) { return space.steps[id].empty(); }));
  for (std::size_t i = 0; i < goals.invariants.size(); ++i) {
    agree(outcome.invariants[i],
          space.distance_to([&](std::size_t id) { return !eval::holds(goals.invariants[i], space.states[id]); }));
  }
  const auto fails = [&](std::size_t id) {
    return std::any_of(space.steps[id].begin(), space.steps[id].end(),
                       [](const eval::Step& step) { return step.target.error; });
  };
  if (!goals.faults.empty()) agree(outcome.faults[0], space.distance_to(fails, 1));
  for (std::size_t i = 0; i < goals.monitors.size(); ++i) {
    agree(outcome.monitors[i].violation, space.distance_to_violation(goals.monitors[i]));
  }
}

void check_graph(const RandomCase& one, const search::Graph& graph) {
  const NaiveSpace& space = *one.space;
  REQUIRE(graph.complete());
  REQUIRE(graph.lts.state_count() == space.states.size());
  for (ir::StateId state = 0; state < graph.lts.state_count(); ++state) {
    std::multiset<std::pair<std::string, std::size_t>> expected, found;
    for (const eval::Step& step : space.steps[space.ids.at(graph.state(state))]) {
      expected.emplace(ir::to_string(step.label, one.system.actions), space.ids.at(step.target));
    }
    for (ir::EdgeId edge = graph.lts.first_edge[state]; edge < graph.lts.first_edge[state + 1]; ++edge) {
      found.emplace(ir::to_string(graph.lts.labels[graph.lts.edge_label[edge]], one.system.actions),
                    space.ids.at(graph.state(graph.lts.edge_target[edge])));
    }
    REQUIRE(found == expected);
  }
}

/// Compiled from the first state on, so that the compiler has no sample and must learn each field's size.
search::Options compiled_options(std::uint64_t variant) {
  return {.threads = variant % 3 == 0 ? 3U : 1U,
          .native_code = variant % 2 == 0,
          .compression = variant % 4 < 2,
          .reduction = false,
          .interpreter_budget = 0,
          .deferral_threshold = variant % 5 < 2 ? 0 : UINT64_MAX};
}

TEST_CASE("native code and bytecode give the interpreter's graph on random models") {
  std::uint64_t compared = 0;
  std::uint64_t failures = 0;
  for (std::uint64_t seed = 0; seed < 2 * seed_count(usual_seeds); ++seed) {
    const RandomCase one = random_case(seed, seed % 2 == 1, seed % 7 == 0);
    if (!one.space) continue;
    INFO("seed ", seed, "\n", one.text);
    for (const std::uint64_t variant : {seed / 2, seed / 2 + 1}) {
      search::Goals goals = one.goals;
      goals.exhaustive = true;
      goals.graph = variant % 2 == seed % 3 % 2;
      const search::Outcome outcome = search::search(one.system, goals, compiled_options(variant));
      if (one.space->failure_depth) {
        REQUIRE(outcome.failure);
        CHECK(outcome.failure->trace.steps.size() == *one.space->failure_depth);
        CHECK_FALSE(outcome.statistics.complete);
        continue;
      }
      check_goals(one, goals, outcome);
      CHECK(outcome.statistics.complete);
      CHECK(outcome.statistics.states == one.space->states.size());
      CHECK(outcome.statistics.transitions == one.space->transitions);
      if (goals.graph) check_graph(one, *outcome.graph);
    }
    ++(one.space->failure_depth ? failures : compared);
  }
  CHECK(compared > seed_count(usual_seeds));
  CHECK(failures > 0);
}

/// Two long lines of sections with shortcuts. The first is left for the second at its end, and each meets a signal.
RandomCase long_lines(std::uint64_t seed) {
  constexpr int length = 600;
  std::mt19937_64 random(seed);
  std::string text = "act pass, jump, see, show, seen, leave, enter, hand_over; proc Signal = show . show . Signal;";
  for (const std::string line : {"A", "B"}) {
    const auto section = [&](std::uint64_t index) { return line + std::to_string(index); };
    for (int index = 0; index < length; ++index) {
      text += section(index) + " = pass . " + section(index + 1);
      if (random() % 16 == 0) text += " + jump . " + section(random() % length);
      text += random() % 4 == 0 ? " + see . " + section(index + 1) + ";" : ";";
    }
  }
  text +=
      "A600 = leave . delta; B600 = delta; init allow({pass, jump, seen, hand_over},"
      "comm({see | show -> seen, leave | enter -> hand_over}, A0 || enter . B0 || Signal));";
  source::Diagnostics diagnostics;
  RandomCase one{"", mcrl2::load(source::make_file("lines.mcrl2", text), {}, diagnostics).value().system};
  one.goals = {.deadlock = true, .exhaustive = true, .graph = true};
  one.space = NaiveSpace::of(one.system, {}, 5000);
  return one;
}

TEST_CASE("passing over the rules of distant locations loses no step") {
  const RandomCase one = long_lines(1);
  REQUIRE(one.space.value().states.size() > 2000);
  for (const std::uint64_t variant : {0, 1}) {
    const search::Outcome outcome = search::search(one.system, one.goals, compiled_options(variant));
    check_goals(one, one.goals, outcome);
    check_graph(one, *outcome.graph);
  }
  const eval::Stepper stepper(one.system);
  const auto same_rule = [](const eval::Step& left, const eval::Step& right) { return left.rule == right.rule; };
  for (std::size_t id = 0; id < one.space->states.size(); ++id) {
    REQUIRE(std::ranges::equal(stepper.successors(one.space->states[id]), one.space->steps[id], same_rule));
  }
}

TEST_CASE("monitors find the shortest violations, with and without a graph, and depth first") {
  for (std::uint64_t seed = 0; seed < seed_count(usual_seeds) / 2; ++seed) {
    const RandomCase one = random_case(1'000'000 + seed, false, seed % 2 == 0);
    if (!one.space) continue;
    INFO("seed ", seed, "\n", one.text);
    search::Goals goals = one.goals;
    goals.monitors = {random_monitor(seed, 4), random_monitor(seed + 1, seed % 2 == 0 ? 70 : 7)};
    for (const auto strategy :
         {search::Strategy::depth_first, search::Strategy::random, search::Strategy::breadth_first}) {
      search::Options options = compiled_options(seed);
      options.strategy = strategy;
      check_goals(one, goals, search::search(one.system, goals, options));
    }
    goals.graph = true;
    const search::Outcome outcome = search::search(one.system, goals, compiled_options(seed));
    check_goals(one, goals, outcome);
    check_graph(one, *outcome.graph);
  }
}

TEST_CASE("reduction keeps every verdict and the length of every trace") {
  std::uint64_t reduced = 0;
  for (std::uint64_t seed = 0; seed < seed_count(usual_seeds); ++seed) {
    const RandomCase one = random_case(2'000'000 + seed, false, true);
    if (!one.space) continue;
    INFO("seed ", seed, "\n", one.text);
    search::Options options = compiled_options(seed);
    options.reduction = true;
    options.reduction_threshold = 0;
    for (const search::Goals& goals : {one.goals, search::Goals{.deadlock = true}}) {
      const search::Outcome outcome = search::search(one.system, goals, options);
      check_goals(one, goals, outcome);
      reduced += outcome.statistics.reduced ? 1 : 0;
    }
  }
  CHECK(reduced > seed_count(usual_seeds) / 8);
}

}  // namespace
}  // namespace railcheck::test
