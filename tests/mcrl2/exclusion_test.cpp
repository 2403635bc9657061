#include "frontend/ir/exclusion.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "frontend/ir/evaluate.hpp"
#include "tests/mcrl2/support.hpp"
#include "tests/support/seeds.hpp"

namespace railcheck::mcrl2_test {
namespace {

/// Its first two rules have these guards, and its states have all small values.
ir::Model model_with_guards(const std::string& left, const std::string& right) {
  return model_of(
      "sort Aspect = struct red | amber | green; Message = struct ask(who: Nat)?is_ask | grant(Nat)?is_grant | none;"
      "act a; any: Int # Int # Bool # Aspect # Message;"
      "proc P(x, y: Int, c: Bool, s: Aspect, m: Message) = (" +
      left + ") -> a . P() + (" + right +
      ") -> a . P() + any(x, y, c, s, m) . P((x + 2) mod 5 - 1, if(x == 3, (y + 1) mod 3, y), !c,"
      "  if(x == 3 && y == 2, if(s == red, amber, if(s == amber, green, red)), s),"
      "  if(x == 3 && y == 2 && s == red, if(m == none, ask(1), if(is_ask(m), grant(1), none)), m));"
      "init P(0, 0, false, red, none);");
}

bool seen_to_exclude(const std::string& left, const std::string& right) {
  const ir::Model model = model_with_guards(left, right);
  const std::vector<ir::Rule>& rules = model.system.rules;
  const bool excludes = ir::exclude_each_other(rules[0].guard, rules[1].guard);
  CHECK(ir::exclude_each_other(rules[1].guard, rules[0].guard) == excludes);
  return excludes;
}

std::string random_condition(std::mt19937& random, int depth) {
  const auto one_of = [&](const std::vector<std::string>& options) { return options[random() % options.size()]; };
  if (depth > 0 && random() % 3 != 0) {
    const std::string left = random_condition(random, depth - 1);
    const std::string right = random_condition(random, depth - 1);
    const std::string joined = left + one_of({" && ", " && ", " || ", " => "}) + right;
    return one_of({"(", "(", "!("}) + joined + ")";
  }
  if (random() % 3 == 0)
    return one_of({"c", "!c", "is_ask(m)", "is_grant(m)", "!is_ask(m)", "who(m) == 1", "who(m) != 1", "m == none"});
  const std::string relation = one_of({" < ", " <= ", " == ", " != ", " > ", " >= "});
  if (random() % 4 == 0) return "s" + relation + one_of({"red", "amber", "green"});
  const std::string other = one_of({"y", "0", "1", "2"});
  return random() % 3 == 0 ? other + relation + "x" : "x" + relation + other;
}

}  // namespace

TEST_CASE("conditions that plainly exclude each other are seen to") {
  CHECK(seen_to_exclude("c", "!c"));
  CHECK(seen_to_exclude("x < 2", "x > 1"));
  CHECK(seen_to_exclude("x == 1", "2 == x"));
  CHECK(seen_to_exclude("x < y", "x >= y"));
  CHECK(seen_to_exclude("x < y", "y == x"));
  CHECK(seen_to_exclude("s == red", "s == green"));
  CHECK(seen_to_exclude("is_ask(m)", "is_grant(m)"));
  CHECK(seen_to_exclude("m == none", "m != none"));
  CHECK(seen_to_exclude("x >= 2 || y >= 2", "c && x < 2 && y < 2"));
  CHECK(seen_to_exclude("c && x == y && s == red", "!(c && x == y) && s == red"));
}

TEST_CASE("conditions that can hold together do not exclude each other") {
  CHECK_FALSE(seen_to_exclude("c", "c"));
  CHECK_FALSE(seen_to_exclude("x <= 2", "x >= 2"));
  CHECK_FALSE(seen_to_exclude("x < 3", "x > 1"));
  CHECK_FALSE(seen_to_exclude("x != 1", "x != 2"));
  CHECK_FALSE(seen_to_exclude("x == 1", "y == 2"));
  CHECK_FALSE(seen_to_exclude("x < y", "y > x"));
  CHECK_FALSE(seen_to_exclude("x / 2 < 1", "x / 2 > 0"));
  CHECK_FALSE(seen_to_exclude("!is_ask(m)", "!is_grant(m)"));
  CHECK_FALSE(seen_to_exclude("c || x == 1", "!c"));
}

TEST_CASE("of random conditions that exclude each other, each is false wherever the other is true") {
  const std::vector<ir::State> states = reachable_states(model_with_guards("c", "c").system);
  REQUIRE(states.size() == 5 * 3 * 2 * 3 * 3);
  int excluded = 0;
  for (unsigned seed = 0; seed < test::seed_count(500); ++seed) {
    std::mt19937 random(seed);
    const std::string left = random_condition(random, static_cast<int>(seed % 3));
    const std::string right = random_condition(random, static_cast<int>(seed / 3 % 3));
    INFO(left, " and ", right);
    const ir::Model model = model_with_guards(left, right);
    const std::vector<ir::Rule>& rules = model.system.rules;
    if (!ir::exclude_each_other(rules[0].guard, rules[1].guard)) continue;
    ++excluded;
    REQUIRE(std::ranges::all_of(states, [&](const ir::State& state) {
      const ir::Value one = ir::evaluate(rules[0].guard, state.values);
      const ir::Value other = ir::evaluate(rules[1].guard, state.values);
      return (one != 1 || other == 0) && (other != 1 || one == 0);
    }));
  }
  CHECK(excluded > 15);
}

}  // namespace railcheck::mcrl2_test
