#include <doctest/doctest.h>

#include <algorithm>

#include "checker/eval/interpreter.hpp"
#include "tests/mcrl2/support.hpp"

namespace railcheck::mcrl2_test {
namespace {

std::string runs_with_abcd(const std::string& text, std::size_t depth = 8) {
  return runs("act a, b, c, d;" + text, depth);
}

bool invariant_holds(const std::string& text, const ir::LoadOptions& options) {
  const ir::Model model = model_of(text, options);
  const std::vector<ir::State> states = reachable_states(model.system);
  return std::all_of(states.begin(), states.end(),
                     [&](auto& state) { return eval::holds(model.invariants.at(0).condition, state); });
}

ir::LoadOptions invariant(const std::string& condition) {
  return {
      .invariants = {
          {condition, {source::make_file("--invariant", condition), 0, static_cast<std::uint32_t>(condition.size())}}}};
}

}  // namespace

TEST_CASE("process operators bind as in mCRL2") {
  CHECK(runs_with_abcd("init false -> a + b <> c;") == "c Terminate");
  CHECK(runs_with_abcd("init false -> a + true -> b <> c;") == "b Terminate");
  CHECK(runs_with_abcd("init true -> false -> a <> b <> c;") == "b Terminate");
  CHECK(runs_with_abcd("init a . b | c + d . delta;") == "a b|c Terminate; d");
}

TEST_CASE("parallel operators, also after an action") {
  CHECK(runs_with_abcd("init a || b;") == "a b Terminate; a|b Terminate; b a Terminate");
  CHECK(runs_with_abcd("init a ||_ b;") == "a b Terminate");
  CHECK(runs_with_abcd("init (a . c) | b;") == "a|b c Terminate");
  CHECK(runs_with_abcd("init c . allow({a, b}, a || b) . d . delta;") == "c a b d; c b a d");
  CHECK(runs_with_abcd("init allow({a}, a || b);") == "a");
}

TEST_CASE("communication gives receivers their values") {
  const std::string actions = "act s, r, c, out: Int;";
  CHECK(runs(actions + "init allow({c, out}, comm({s | r -> c}, (s(-1) + s(2)) || sum n: Nat . r(n) . out(n + 1)));") ==
        "c(2) out(3) Terminate");
  CHECK(runs(actions + "init comm({s | r -> c}, sum n: Nat . (n < 2) -> s(n) | r(1) . delta);") == "c(1); r(1)|s(0)");
  CHECK(runs(actions + "init allow({c}, comm({s | r | r -> c}, s(1) || (sum n: Int . r(n)) || (r(1) + r(2))));") ==
        "c(1) Terminate");
  CHECK(runs("sort M = struct m(Nat) | n; act s, r, c: M; init allow({c}, comm({s | r -> c}, (s(m(4)) + s(n)) || (sum "
             "k: Nat . r(m(k)))));") == "c(m(4)) Terminate");
}

TEST_CASE("recursion") {
  CHECK(runs_with_abcd("proc P = a . P . b + c; init P . delta;", 5) ==
        "a a a a a; a a a a c; a a a c b; a a c b b; a c b; c");
  CHECK(runs("act a, b: Nat; proc P(n: Nat) = (n < 2) -> a(n) . P(n + 1) . b(n) <> a(9); init P(0);") ==
        "a(0) a(1) a(9) b(1) b(0) Terminate");
  CHECK(reachable_states(model_of("act a, b; proc P = (a . P + b) . P; init P;").system).size() == 1);
  const ir::Model row = model_of(
      "act a: Nat; proc Row(n: Nat) = (n < 3) -> (P(n) || Row(n + 1)) <> P(n); P(n: Nat) = a(n) . P(); init allow({a}, "
      "Row(1));");
  REQUIRE(row.system.components.size() == 3);
  CHECK(row.system.components[2].name == "P(3)");
  CHECK(row.system.slots.empty());
}

TEST_CASE("dead variables add no states") {
  CHECK(reachable_states(model_of("act a; proc P(n: Nat) = a . P(n + 1); init P(0);").system).size() == 1);
  CHECK(reachable_states(model_of("act a, b: Bool; c; proc P = sum x: Bool . a(x) . b(x) . c . P; init P;").system)
            .size() == 4);
}

TEST_CASE("a condition that only chooses the arguments of a call is no state of its own") {
  const std::string text =
      "act a: Nat; proc P(n: Nat) = a(n) . ((n == 2) -> P(0) <> (n == 0) -> P(1) <> P(n + 1)); init P(0);";
  CHECK(reachable_states(model_of(text).system).size() == 3);
  CHECK(runs(text, 5) == "a(0) a(1) a(2) a(0) a(1)");
  CHECK_FALSE(invariant_holds(text, invariant("n < 2")));
  CHECK(runs("act a, b; proc P(n: Nat) = (n < 2) -> P(n + 1) <> Q; Q = b . Q; init a . P(0);", 2) == "a b");
  CHECK(diagnostics_of("proc P(x: Bool) = x ->\nP(false) <> P(true); init P(true);")
            .starts_with("2: unguarded-recursion"));
}

TEST_CASE("an action that cannot happen has a reason, and one that is never enabled has none") {
  const ir::Model model = model_of(
      "act s, r, c, h, x, unused, guarded; init hide({h}, allow({c, h, guarded}, comm({s | r -> c}, s || r || h || x "
      "|| false -> guarded)));");
  std::string reasons;
  for (const ir::ActionDeclaration& action : model.system.actions)
    reasons += action.name + ": " + action.impossible_because + "\n";
  CHECK(reasons ==
        "s: `comm` turns it into `c`\nr: `comm` turns it into `c`\nc: \nh: `hide` turns it into tau\nx: `allow` blocks "
        "it\n"
        "unused: no process does it\nguarded: \nTerminate: the model never ends\n");
}

TEST_CASE("invariants read parameters") {
  const std::string counters = "act a; proc P(id, n: Nat) = a . P(id, (n + 1) mod (id + 2)); init P(0, 0) || P(1, 0);";
  CHECK(invariant_holds(counters, invariant("P(0).n < 2")));
  CHECK(invariant_holds(counters, invariant("forall n: Nat . n == 2 => P(0).n < n")));
  CHECK(reachable_states(model_of(counters, invariant("forall n: Bool . n || P(0).id == 0")).system).size() == 1);
  CHECK_FALSE(invariant_holds(counters, invariant("instance(P, 2).n < 2")));
  CHECK(invariant_holds(counters, invariant("forall i: Nat . i < 2 => P(i).n <= i + 1")));
  CHECK(diagnostics_of(counters, invariant("n < 2")) ==
        "1: ambiguous-parameter: `n` is ambiguous; write `P(0).n` or `P(1).n`");
  CHECK(diagnostics_of(counters, invariant("P(5).n < 2")) == "1: unknown-name: no instance fits `P(5).n`");
  const source::FilePtr file =
      source::make_file("rules", "version 1; map most: Nat; eqn most = 1; invariant small: P(1).n <= most;");
  CHECK_FALSE(invariant_holds(counters, {.invariant_files = {file}}));
  CHECK(diagnostics_of(counters, {.invariant_files = {source::make_file("rules", "version 2;")}})
            .starts_with("1: syntax"));
}

TEST_CASE("a parameter that is out of scope has its last value") {
  const std::string text = "act a; proc Start(k: Nat) = a . P(3); P(n: Nat) = a . Q; Q = a . Q; init Start(7);";
  CHECK(invariant_holds(text, invariant("n == 3 && k == 7")));
  CHECK_FALSE(invariant_holds(text, invariant("n == 0")));
  CHECK(diagnostics_of(text, invariant("n == 3")).starts_with("1: late-parameter"));
}

TEST_CASE("an invariant adds no slot for a parameter that has one, even if it is out of scope at times") {
  const std::string text = "act a: Nat; b; proc P(n: Nat) = a(n) . b . P((n + 1) mod 3) + b . Q; Q = b . Q; init P(0);";
  const ir::System watched = model_of(text, invariant("n < 3")).system;
  CHECK(watched.slots.size() == model_of(text).system.slots.size());
  CHECK(runs_of(watched, 6) == runs_of(model_of(text).system, 6));
  CHECK_FALSE(invariant_holds(text, invariant("n < 2")));
}

TEST_CASE("a caller gets its own value back after a call that hides its watched parameter") {
  const std::string text =
      "act a, b: Nat; proc P(n: Nat) = Q(n + 5) . b(n) . P((n + 1) mod 2);"
      "Q(n: Nat) = a(n) . a(n); init P(0);";
  CHECK(runs_of(model_of(text, invariant("n < 7")).system, 6) ==
        std::set<std::string>{"a(5) a(5) b(0) a(6) a(6) b(1)"});
}

TEST_CASE("errors say where and what") {
  CHECK(diagnostics_of("act a\nb;\nproc P = a . ;\ninit P;") ==
        "2: syntax: expected `;`, found `b`\n3: syntax: expected a process expression, found `;`");
  CHECK(diagnostics_of("act enter: Nat;\nproc P(n: Nat) = entr(n)\n+ enter(n - 1);\ninit P(0);") ==
        "2: unknown-name: unknown action or process `entr`; did you mean `enter`?\n"
        "3: type: expected Nat, but `n - 1` has sort Int; convert it with Int2Nat");
  CHECK(diagnostics_of("act a;\n\nproc P = a;\n").starts_with("3: syntax: the model has no `init`"));
  CHECK(diagnostics_of("act a;\ninit a @ 1;").starts_with("2: unsupported: time"));
  CHECK(diagnostics_of("act a;\ninit dist b: Bool [1/2] . a;").starts_with("2: unsupported: probability"));
  CHECK(diagnostics_of("act a;\nproc P = a + P;\ninit P;").starts_with("2: unguarded-recursion"));
  CHECK(diagnostics_of("act a;\nproc P = a || P;\ninit P;").starts_with("2: unguarded-recursion"));
  CHECK(diagnostics_of("act a;\nproc P = a . hide({a}, P);\ninit P;").starts_with("2: unsupported: recursion"));
  CHECK(diagnostics_of("sort S = List(S); init delta;").starts_with("1: type"));
  CHECK(diagnostics_of("sort S = struct s(S); init delta;").starts_with("1: type: the sort S has no values"));
  CHECK(diagnostics_of("act a; init " + std::string(100'000, '(') + "a" + std::string(100'000, ')') + ";")
            .starts_with("1: nesting-limit"));
}

TEST_CASE("what allow silently removes gets a warning") {
  CHECK(diagnostics_of("act s, r, c, x;\ninit allow({},\ncomm({s | r -> c},\ns || r || x));") ==
        "3: comm-not-allowed: `c` is not allowed, so this communication never happens\n"
        "4: action-not-allowed: `x` never happens: `allow` blocks it");
}

}  // namespace railcheck::mcrl2_test
