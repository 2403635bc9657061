#include "checker/relate/compare.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>

#include "checker/logic/check.hpp"
#include "checker/relate/compare/decide.hpp"
#include "checker/relate/compare/distinguish.hpp"
#include "checker/relate/replay/follow.hpp"
#include "checker/report/replay.hpp"
#include "frontend/aut/load.hpp"
#include "frontend/mcrl2/formula/load.hpp"
#include "tests/relate/naive.hpp"

namespace railcheck::relate {
namespace {

ir::Model model_of(const naive::System& system) {
  source::Diagnostics diagnostics;
  return aut::load(source::make_file("random.aut", naive::to_aut(system)), {}, diagnostics).value();
}

search::Options one_thread() { return {.threads = 1}; }

bool formula_holds(ir::Model model, const std::string& formula) {
  INFO(formula);
  source::Diagnostics diagnostics;
  const source::FilePtr file = source::make_file("difference.mcf", formula);
  mcrl2::add_formulas(model, {{"difference", {file, 0, static_cast<std::uint32_t>(formula.size())}}}, diagnostics);
  REQUIRE_MESSAGE(!diagnostics.has_errors(), diagnostics.all().back().message);
  const auto findings = logic::check(model, {.only = {{logic::Kind::formula}}, .search = one_thread()}, diagnostics);
  REQUIRE(findings.results.at(0).verdict != logic::Verdict::inconclusive);
  return findings.results[0].verdict == logic::Verdict::holds;
}

std::array<naive::System, 2> random_pair(unsigned seed) {
  std::mt19937 random(seed);
  const naive::System system = naive::random_system(random, 7);
  std::array pair{system, naive::random_variant(random, system)};
  if (random() % 2 == 0) std::swap(pair[0], pair[1]);
  return pair;
}

std::optional<std::size_t> shortest_difference(const std::array<naive::System, 2>& pair, const Relation& relation) {
  const auto forward = naive::shortest_counterexample(pair[0], pair[1], relation.observation);
  if (relation.kind == RelationKind::inclusion) return forward;
  const auto backward = naive::shortest_counterexample(pair[1], pair[0], relation.observation);
  return forward && backward ? std::min(forward, backward) : std::max(forward, backward);
}

/// Compares the models, and holds the answer against the definition for the systems that they stand for.
Comparison checked_comparison(const std::array<ir::Model, 2>& models, const std::array<naive::System, 2>& meant,
                              const Relation& relation, const LabelMap& labels = {}) {
  INFO(relation.name, "\n", models[0].file->text(), models[1].file->text());
  source::Diagnostics diagnostics;
  Comparison comparison = compare(models[0], models[1], {relation, labels, one_thread()}, diagnostics);
  REQUIRE(comparison.related == naive::related(meant[0], meant[1], relation));
  REQUIRE(comparison.difference.has_value() != *comparison.related);
  if (const auto& difference = comparison.difference) {
    const auto shortest = shortest_difference(meant, relation);
    REQUIRE(shortest.has_value() == (difference->kind != Difference::Kind::branching));
    if (shortest) REQUIRE(difference->trace.size() == *shortest);
    if (shortest) REQUIRE(eval::replays(models[difference->side].system, difference->run.value()));
    for (const std::size_t side : {left_side, right_side}) {
      REQUIRE(formula_holds(models[side], difference->formulas[side]) == (side == difference->side));
    }
  }
  return comparison;
}

ir::Lts sorted_lts(const naive::System& system) {
  Classes identity{{}, system.states};
  for (StateId state = 0; state < system.states; ++state) identity.of_state.push_back(state);
  return quotient(naive::to_lts(system), identity, Equivalence::strong);
}

TEST_CASE("each relation agrees with its definition, and check confirms each formula") {
  std::map<std::pair<std::string_view, bool>, unsigned> verdicts;
  std::map<Difference::Kind, unsigned> kinds;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const auto pair = random_pair(seed);
    const std::array models{model_of(pair[0]), model_of(pair[1])};
    for (const Relation& relation : all_relations()) {
      const Comparison comparison = checked_comparison(models, pair, relation);
      ++verdicts[{relation.name, *comparison.related}];
      if (comparison.difference) ++kinds[comparison.difference->kind];
    }
  }
  CHECK(verdicts.size() == 2 * all_relations().size());
  CHECK(kinds.size() == 4);
}

TEST_CASE("formulas are in each model's own actions, whatever is hidden and renamed") {
  LabelMap labels;
  labels.add_rule("left: c -> a");
  labels.add_rule("right: a -> b");
  labels.add_rule("right: b -> a");
  labels.hide("right: c");
  const std::array<std::array<unsigned, 4>, 2> renamed{{{0, 1, 2, 1}, {0, 2, 1, 0}}};
  for (unsigned seed = 0; seed < 100; ++seed) {
    auto pair = random_pair(seed);
    const std::array models{model_of(pair[0]), model_of(pair[1])};
    for (const std::size_t side : {left_side, right_side}) {
      for (naive::Transition& step : pair[side].transitions) step.label = renamed[side][step.label];
    }
    for (const Relation& relation : all_relations()) checked_comparison(models, pair, relation, labels);
  }
}

TEST_CASE("any two classes are told apart by a formula, also where a trace would do") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    const auto pair = random_pair(seed);
    const ir::Lts lts = naive::to_lts(naive::both(pair[0], pair[1]));
    for (const Relation& relation : all_relations().first(4)) {
      const Classes classes = classify(lts, relation.equivalence);
      const StateId other = classes.of_state[pair[0].states];
      if (other == 0) continue;
      INFO(relation.name, "\n", naive::to_aut(pair[0]), naive::to_aut(pair[1]));
      const auto formula = distinguish(quotient(lts, classes, relation.equivalence), relation.equivalence, 0, other);
      const std::string text = to_text(formula.value(), naive::label_text).value();
      REQUIRE(formula_holds(model_of(pair[0]), text));
      REQUIRE_FALSE(formula_holds(model_of(pair[1]), text));
    }
  }
}

TEST_CASE("a verdict on part of a state space is the verdict on the whole") {
  unsigned decided = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    const auto pair = random_pair(seed);
    std::array<ir::Lts, 2> parts;
    std::array<Behaviour, 2> sides;
    for (const std::size_t side : {left_side, right_side}) {
      naive::System part = pair[side];
      const unsigned expanded = part.states - (seed >> side) % std::min(3U, part.states);
      std::erase_if(part.transitions, [&](const naive::Transition& step) { return step.source >= expanded; });
      parts[side] = sorted_lts(part);
      sides[side] = {&parts[side], 0, {expanded, part.states}};
    }
    const Relation& relation = all_relations()[seed / 7 % all_relations().size()];
    INFO(relation.name, "\n", naive::to_aut(pair[0]), naive::to_aut(pair[1]));
    const Decision decision = decide(sides, relation);
    if (!decision.related) continue;
    ++decided;
    REQUIRE(*decision.related == naive::related(pair[0], pair[1], relation));
    if (decision.evidence.counterexample && decision.evidence.shortest) {
      REQUIRE(decision.evidence.counterexample->trace.size() == shortest_difference(pair, relation));
    }
  }
  CHECK(decided > 500);
}

/// Its subset construction has 2 to the power `length` states.
naive::System guesser(unsigned length) {
  naive::System system{length + 2, {{0, 1, 0}, {0, 2, 0}, {0, 1, 1}}};
  for (unsigned state = 1; state <= length; ++state) {
    system.transitions.insert(system.transitions.end(), {{state, 1, state + 1}, {state, 2, state + 1}});
  }
  return system;
}

TEST_CASE("antichains keep an exponential subset construction small") {
  const ir::Lts left = sorted_lts(guesser(40));
  const ir::Lts right = sorted_lts(guesser(50));
  const InclusionOutcome outcome = check_inclusion({&left}, {&right}, Observation::traces, {.work = 100'000});
  CHECK(outcome.certain);
  CHECK_FALSE(outcome.counterexample);
}

TEST_CASE("where subsets grow large, inclusion goes on against the quotient") {
  // A long tau chain makes each subset large, and the ring meets each of them.
  constexpr unsigned size = 1500;
  naive::System ring{size, {}};
  naive::System chain{size, {}};
  for (unsigned state = 0; state < size; ++state) {
    ring.transitions.push_back({state, 1, (state + 1) % size});
    chain.transitions.push_back({state, 1, std::min(state + 1, size - 1)});
    if (state + 1 < size) chain.transitions.push_back({state, 0, state + 1});
  }
  const ir::Lts specification = sorted_lts(chain);
  for (const bool faulty : {false, true}) {
    if (faulty) ring.transitions.push_back({size - 1, 2, 0});
    const ir::Lts implementation = sorted_lts(ring);
    const Decision decision = decide({{{&implementation}, {&specification}}}, *find_relation("weak-trace-inclusion"));
    CHECK(decision.related == !faulty);
    if (faulty) CHECK(decision.evidence.counterexample.value().trace.size() == size);
  }
}

TEST_CASE("a scenario that must not be possible is vacuous if the model lacks one of its actions") {
  const ir::Model model = model_of({3, {{0, 1, 1}, {1, 2, 2}}});
  const auto scenario = [&](const std::string& second, bool possible) {
    return report::check_scenario(model.system, {{{"a"}, {second}}}, possible);
  };
  CHECK(scenario("b", true).verdict == logic::Verdict::holds);
  CHECK(scenario("a", true).verdict == logic::Verdict::violated);
  CHECK(scenario("b", false).trace.value().steps.size() == 2);
  CHECK(scenario("a", false).verdict == logic::Verdict::holds);
  CHECK_FALSE(scenario("a", false).vacuous);
  CHECK(scenario("z", false).vacuous);
  CHECK(scenario("b(1)", false).vacuous);
}

TEST_CASE("replay follows every branch") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    std::mt19937 random(seed);
    const naive::System system = naive::random_system(random, 5);
    Script script;
    naive::System line{1 + static_cast<unsigned>(random() % 4), {}};
    for (unsigned state = 0; state < line.states; ++state) {
      line.transitions.push_back({state, 1 + static_cast<unsigned>(random() % 4 == 0), state + 1});
      script.entries.push_back({naive::label_text(line.transitions.back().label)});
    }
    if (seed % 2 == 0) script.loop_start = line.transitions.back().target = random() % line.states;
    ++line.states;
    INFO(naive::to_aut(system), naive::to_aut(line));
    const ir::Model model = model_of(system);
    const Replay replay = follow(model.system, script);
    const auto stops_at = naive::shortest_counterexample(line, system, Observation::weak_traces);
    REQUIRE(eval::replays(model.system, replay.run));
    if (!stops_at) {
      REQUIRE(replay.outcome == Replay::Outcome::possible);
      REQUIRE(replay.run.loop_start.has_value() == script.loop_start.has_value());
    } else if (*stops_at > script.entries.size()) {
      REQUIRE(replay.outcome == Replay::Outcome::loop_ends);
    } else {
      REQUIRE(replay.outcome == Replay::Outcome::blocked);
      REQUIRE(replay.followed + 1 == *stops_at);
    }
  }
}

}  // namespace
}  // namespace railcheck::relate
