#include "checker/relate/minimise.hpp"

#include <doctest/doctest.h>

#include <array>
#include <set>

#include "checker/relate/refine/refine.hpp"
#include "frontend/source/stop.hpp"
#include "tests/relate/naive.hpp"

namespace railcheck::relate {
namespace {

constexpr std::array every_equivalence{Equivalence::strong, Equivalence::branching,
                                       Equivalence::divergence_preserving_branching, Equivalence::weak};

naive::Matrix as_matrix(const Classes& classes) {
  naive::Matrix matrix;
  for (const StateId one : classes.of_state) {
    matrix.emplace_back();
    for (const StateId other : classes.of_state) matrix.back().push_back(one == other);
  }
  return matrix;
}

naive::System system_with_twins(unsigned seed, unsigned most_states) {
  std::mt19937 random(seed);
  const naive::System system = naive::random_system(random, most_states);
  return naive::both(system, naive::random_variant(random, system));
}

StateId class_count(const naive::System& system, Equivalence equivalence) {
  return minimise(naive::to_lts(system), equivalence).state_count();
}

constexpr unsigned deep = 60'000;

TEST_CASE("classes are those of the definitions") {
  for (unsigned seed = 0; seed < 1200; ++seed) {
    const naive::System system = system_with_twins(seed, seed % 20 == 0 ? 30 : 8);
    INFO(naive::to_aut(system));
    for (const Equivalence equivalence : every_equivalence) {
      CAPTURE(static_cast<int>(equivalence));
      REQUIRE(as_matrix(classify(naive::to_lts(system), equivalence)) == naive::bisimilar(system, equivalence));
    }
  }
}

TEST_CASE("the splitter behind the quick rounds is exact by itself") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    const naive::System system = system_with_twins(seed, 15);
    INFO(naive::to_aut(system));
    const Classes start{std::vector<StateId>(system.states, 0), 1};
    REQUIRE(as_matrix(split_strongly(naive::to_lts(system), start)) == naive::bisimilar(system, Equivalence::strong));
  }
}

TEST_CASE("a quotient is equivalent, minimal, and has distinct transitions") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const naive::System system = system_with_twins(seed, 7);
    INFO(naive::to_aut(system));
    for (const Equivalence equivalence : every_equivalence) {
      const Classes classes = classify(naive::to_lts(system), equivalence);
      const naive::System small = naive::from_lts(quotient(naive::to_lts(system), classes, equivalence));
      const naive::Matrix related = naive::bisimilar(naive::both(small, system), equivalence);
      REQUIRE(classes.of_state[0] == 0);
      for (unsigned state = 0; state < system.states; ++state) {
        for (unsigned merged = 0; merged < small.states; ++merged) {
          REQUIRE(related[merged][small.states + state] == (classes.of_state[state] == merged));
        }
      }
      std::set<std::array<unsigned, 3>> distinct;
      for (const auto& [from, label, to] : small.transitions) {
        REQUIRE(distinct.insert({from, label, to}).second);
        if (equivalence == Equivalence::branching || equivalence == Equivalence::weak)
          REQUIRE((label != 0 || from != to));
      }
    }
  }
}

TEST_CASE("weak classes are right where searches are long enough to be put off") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    std::mt19937 random(seed);
    naive::System system{300, {}};
    for (unsigned state = 0; state < 150; ++state) {
      const unsigned tooth = 150 + state;
      system.transitions.insert(system.transitions.end(), {{state, 0, state + 1}, {state, 1, tooth}});
      if (state + 1 < 150 && random() % 20 != 0)
        system.transitions.push_back({tooth, random() % 3 == 0 ? 2U : 1U, tooth + 1});
    }
    const naive::System saturated = naive::saturate(system);
    CHECK(classify(naive::to_lts(system), Equivalence::weak).of_state ==
          classify(naive::to_lts(saturated), Equivalence::strong).of_state);
  }
}

TEST_CASE("ERROR, a proper end and a deadlock are one class unless they are kept apart") {
  ir::Lts lts = naive::to_lts({6, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}, {0, 1, 4}, {0, 2, 5}, {5, 0, 2}}});
  lts.error_state = 1;
  lts.finished_states = {2, 3};
  for (const Equivalence equivalence : every_equivalence) {
    const StateId for_tau = equivalence == Equivalence::strong ? 1 : 0;
    const ir::Lts merged = minimise(lts, equivalence);
    CHECK(merged.state_count() == 2 + for_tau);
    CHECK(merged.finished_states.empty());
    const ir::Lts apart = minimise(lts, equivalence, Endings::apart);
    CHECK(apart.state_count() == 4 + for_tau);
    CHECK(apart.edge_count() == 4 + for_tau);
    CHECK(apart.error_state == 1);
    CHECK(apart.finished_states == std::vector<StateId>{2});
  }
}

TEST_CASE("long chains") {
  naive::System chain{deep + 2, {}};
  naive::System alternating{deep + 1, {}};
  naive::System hidden{deep + 1, {}};
  for (unsigned state = 0; state < deep; ++state) {
    chain.transitions.push_back({state, 1, state + 1});
    chain.transitions.push_back({deep + 1, 2, state});
    alternating.transitions.push_back({state, state % 2, state + 1});
    hidden.transitions.push_back({state, 0, state + 1});
  }
  for (const Equivalence equivalence : every_equivalence) {
    const bool strong = equivalence == Equivalence::strong;
    CHECK(class_count(chain, equivalence) == deep + 2);
    CHECK(class_count(alternating, equivalence) == (strong ? deep : deep / 2) + 1);
    CHECK(class_count(hidden, equivalence) == (strong ? deep + 1 : 1));
  }
}

TEST_CASE("deep tau structures in which no two states are equivalent") {
  naive::System own_exits{deep + 1, {}};
  naive::System comb{2 * deep + 2, {}};
  for (unsigned state = 0; state < deep; ++state) {
    own_exits.transitions.insert(own_exits.transitions.end(), {{state, 0, state + 1}, {state, state + 1, deep}});
    const unsigned tooth = deep + 1 + state;
    comb.transitions.insert(comb.transitions.end(), {{state, 0, state + 1}, {state, 1, tooth}, {tooth, 2, tooth + 1}});
  }
  for (const Equivalence equivalence : every_equivalence) {
    CHECK(class_count(own_exits, equivalence) == deep + 1);
    CHECK(class_count(comb, equivalence) == 2 * deep + 1);
  }
}

TEST_CASE("a stop request ends a minimisation") {
  const ir::Lts lts = naive::to_lts({3, {{0, 0, 1}, {1, 1, 2}}});
  source::request_stop(source::StopReason::timeout);
  for (const Equivalence equivalence : every_equivalence) CHECK_THROWS_AS(minimise(lts, equivalence), source::Stopped);
  source::clear_stop();
}

}  // namespace
}  // namespace railcheck::relate
