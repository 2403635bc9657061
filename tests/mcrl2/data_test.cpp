#include <doctest/doctest.h>

#include "checker/eval/interpreter.hpp"
#include "tests/mcrl2/support.hpp"

namespace railcheck::mcrl2_test {

TEST_CASE("data operators bind as in mCRL2") {
  CHECK(value_of("1 + 2 * 3 - 4 - 1") == "2");
  CHECK(value_of("12 div 2 * 3") == "2");
  CHECK(value_of("[-3 mod 2, #[1] * 2, -[5].0]") == "[1, 2, -5]");
  CHECK(value_of("false => false => false") == "true");
  CHECK(value_of("1 |> [2] ++ [3] <| 4") == "[1, 2, 3, 4]");
  CHECK(value_of("false && forall b: Bool . b => true") == "false");
  CHECK(value_of("x + y whr x = 1, y = 2 end") == "3");
}

TEST_CASE("numbers are exact") {
  CHECK(value_of("exp(2, 70) + 1") == "1180591620717411303425");
  CHECK(value_of("1/3 + 1/6 == 1/2") == "true");
  CHECK(value_of("[-7 div 2, floor(-5/2), ceil(-5/2), round(-5/2), sqrt(17), abs(-2), pred(0)]") ==
        "[-4, -3, -2, -2, 4, 2, -1]");
  CHECK(value_of("Int2Nat(-1)") == "Int2Nat(-1)");
}

TEST_CASE("sets, bags and functions") {
  CHECK(value_of("({1, 2} + {0}) - {1}") == "{0, 2}");
  CHECK(value_of("{n: Nat | n < 5 && n mod 2 == 0}") == "{0, 2, 4}");
  CHECK(value_of("0 in !{1}") == "true");
  CHECK(value_of("count(1, {1: 2} + {1: 1, 2: 1})") == "3");
  CHECK(value_of("(lambda n: Nat . 1)[3 -> -1](3)") == "-1");
  CHECK(value_of("(lambda n: Nat . n + 1) == (lambda m: Nat . m + 1)") == "true");
  CHECK(value_of("if(true, [], [[1]]) == [] && {} == {1} - {1}") == "true");
}

TEST_CASE("structures") {
  const std::string tree =
      "sort Tree = struct leaf(size: Nat)?is_leaf | node(size: Nat, parts: Forest); Forest = List(Tree);";
  CHECK(value_of("[size(leaf(1)), size(node(2, [])), #parts(node(0, [leaf(1)]))]", tree) == "[1, 2, 1]");
  CHECK(value_of("is_leaf(leaf(0)) && !is_leaf(node(0, [])) && leaf(9) < node(0, [])", tree) == "true");
  CHECK(value_of("f(up)", "map f: (struct up | down) -> Nat; eqn f(up) = 1;") == "1");
}

TEST_CASE("overloading picks the narrowest fit, and looks at the context") {
  const std::string overloads =
      "map f: Nat -> Nat; f: Int -> Nat; c: Nat; c: Bool; var n: Nat; i: Int; eqn f(n) = 1; f(i) = 2; c = 7; c = true;";
  CHECK(value_of("[f(3), f(-3)]", overloads) == "[1, 2]");
  CHECK(value_of("if(c, c + 1, 0)", overloads) == "8");
}

TEST_CASE("patterns") {
  const std::string equations = R"(
    sort P = struct pair(Nat, List(Nat));
    map f: P -> Nat; same: Nat # Nat -> Bool; half: Nat -> Nat; add: Nat -> Nat -> Nat;
    var m, n: Nat; l: List(Nat);
    eqn f(pair(0, [])) = 10; f(pair(m, [n])) = m + n; f(pair(m, 1 |> n |> l)) = n;
        same(n, n) = true; m != n -> same(m, n) = false;
        half(0) = 0; half(1) = 0; half(n + 2) = half(n) + 1;
        add(m)(n) = m + n;)";
  CHECK(value_of("[f(pair(0, [])), f(pair(2, [3])), f(pair(0, [1, 4]))]", equations) == "[10, 5, 4]");
  CHECK(value_of("f(pair(1, []))", equations) == "f(pair(1, []))");
  CHECK(value_of("[same(1, 1), same(1, 2)]", equations) == "[true, false]");
  CHECK(value_of("half(9)", equations) == "4");
  CHECK(value_of("g(2) + add(1)(1) whr g = add(5) end", equations) == "9");
}

TEST_CASE("overlapping equations are tried in the order of mCRL2's rewriter") {
  CHECK(value_of("f(0)", "map f: Nat -> Nat; var n: Nat; eqn f(0) = 1; f(n) = 2;") == "2");
  CHECK(value_of("f(4)", "map f: Nat -> Nat; var n: Nat; eqn f(0) = 1; f(n) = n * f(Int2Nat(n - 1));") == "24");
  CHECK(value_of("f([])",
                 "map f: List(Nat) -> Nat; var l: List(Nat); eqn head(l) > 0 -> f(l) = 1; #l == 0 -> f(l) = 2;") ==
        "2");
}

TEST_CASE("equations on constructors and on equality") {
  CHECK(value_of("s(s(s(z)))", "sort N; cons z: N; s: N -> N; var x: N; eqn s(s(x)) = x;") == "s(z)");
  CHECK(value_of("[a == b, a != b, a == c]", "sort S; cons a, b, c: S; eqn a == b = true;") == "[true, false, false]");
}

TEST_CASE("equations can take apart a function that a map has made") {
  const std::string table = R"(
    sort Table = Nat -> Nat;
    map empty: Table; put: Nat # Table -> Table; length: Table -> Nat;
    var k, n: Nat; t: Table;
    eqn empty(n) = 0; put(k, t)(n) = if(k == n, 1, t(n));
        length(empty) = 0; length(put(k, t)) = length(t) + 1;)";
  CHECK(value_of("length(put(1, put(2, empty)))", table) == "2");
  CHECK(value_of("[put(1, empty)(1), put(1, empty)(2), empty[2 -> 5](2)]", table) == "[1, 0, 5]");
}

TEST_CASE("a condition bounds lists by refuting their starts") {
  const std::string rising = R"(
    sort D = struct x | y | z;
    map rising: List(D) -> Bool; var d, e: D; l: List(D);
    eqn rising([]) = true; rising([d]) = true; rising(d |> e |> l) = d < e && rising(e |> l);)";
  CHECK(runs(rising + "act a: List(D); init sum l: List(D) . (rising(l) && y in l) -> a(l) . delta;") ==
        "a([x, y, z]); a([x, y]); a([y, z]); a([y])");
  CHECK(runs("act a: Nat; init sum l: List(Bool) . (#l < 3) -> a(#l) . delta;") == "a(0); a(1); a(2)");
  CHECK(value_of("exists l: List(Bool) . #l == 3 && l.2") == "true");
}

TEST_CASE("a record that a condition names is found once") {
  const ir::Model model =
      model_of("sort R = struct r(n: Nat); act a: R; init sum x: R . (x in [r(1), r(7)] || n(x) < 2) -> a(x) . delta;");
  CHECK(runs_of(model.system, 1) == std::set<std::string>{"a(r(0))", "a(r(1))", "a(r(7))"});
  CHECK(eval::successors(model.system, eval::initial_state(model.system)).size() == 3);
}

TEST_CASE("a built-in is a value") {
  const std::string higher = R"(
    map twice: (Nat -> Nat) # Nat -> Nat; fold: (Int # Int -> Int) # Int # Int -> Int; first: List(Bool) -> Bool;
    var f: Nat -> Nat; g: Int # Int -> Int; n: Nat; i, j: Int;
    eqn twice(f, n) = f(f(n)); fold(g, i, j) = g(i, j); first = head;)";
  CHECK(value_of("[twice(succ, 1), fold(max, -1, 2), fold(min, -1, 2)]", higher) == "[3, 2, -1]");
  CHECK(value_of("first([false, true])", higher) == "false");
  CHECK(diagnostics_of(higher + " act a: Nat; init a(twice(pred, 1));").starts_with("4: type"));
}

TEST_CASE("endless quantifiers inside each other give up together") {
  const std::string never =
      "exists a: Nat . exists b: Nat . exists c: Nat . (a + b + c) mod 2 == (a + b + c + 1) mod 2";
  CHECK(value_of("(" + never + ") || true") == "true");
  CHECK(value_of("(forall a: Nat . exists b: Nat . b == a) || true") == "true");
  CHECK(value_of("exists a: Nat . a * a == 1000000000000 && exists b: Nat . b == a") == "true");
  CHECK(value_of("exists a: Nat . a mod 100 == 99 && forall b: Nat . b < a => b * b < 10000") == "true");
}

TEST_CASE("-D replaces a constant") {
  const std::string text = "map N, M: Nat; eqn N = 1; M = N + 1; act a: Nat; init a(M) . delta;";
  CHECK(runs_of(model_of(text, {.constants = {{"N", "2 * 3"}}}).system, 1) == std::set<std::string>{"a(7)"});
  CHECK(diagnostics_of(text, {.constants = {{"N", "true"}}}) == "1: type: expected Nat, but `true` has sort Bool");
  CHECK(diagnostics_of(text, {.constants = {{"Size", "1"}}}).starts_with("1: unknown-constant"));
}

}  // namespace railcheck::mcrl2_test
