#include "checker/logic/fltl/deciders.hpp"
#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

using logic::Kind;

std::string progress(const std::string& text, const std::string& name = "G") {
  return outcome(text, Kind::progress, name);
}

std::string fair(const std::string& model, const std::string& formula) {
  return outcome(model + " assert A = " + formula, Kind::assertion, "A");
}

std::string unfair(const std::string& model, const std::string& formula) {
  return outcome(model + " assert A = " + formula, Kind::assertion, "A", false);
}

TEST_CASE("progress looks at terminal sets") {
  const std::string coin =
      "P = (pick -> FAIR | pick -> TRICK), FAIR = (heads -> FAIR | tails -> FAIR), "
      "TRICK = (heads -> TRICK). ";
  CHECK(progress(coin + "progress G = {heads}") == "holds");
  CHECK(progress(coin + "progress G = {tails}") == "pick (heads)");
  CHECK(progress(coin + "progress G = if {tails} then {heads}") == "holds");
  CHECK(progress(coin + "progress G = if {tails} then {pick}") == "pick (tails)");
  CHECK(progress(coin + "progress G = if {edge} then {pick}") == "vacuous");
  CHECK(progress("P = (a[0..1] -> P). progress G[i:0..2] = {a[i]}", "G.2") == "(a.0)");
  CHECK(progress("P = (a -> END). progress G = {a}") == "a");
  CHECK(progress("P = (a -> b -> P).", "default") == "holds");
  CHECK(progress("P = (a -> P) + {b}.", "default") == "(a)");
  check_contains(explanation(coin + "progress G = {tails}", Kind::progress, "G"), "`tails` can never happen");
}

TEST_CASE("ERROR does not hide a violation of progress or of an assert") {
  const std::string model = "P = (a -> P | b -> Q), Q = (c -> Q). property S = STOP + {b}. ||C = (P || S). ";
  CHECK(progress(model + "progress G = {a}") == "b (c)");
  CHECK(progress(model + "progress G = {c}") == "holds");
  CHECK(fair(model, "[]!c") == "b c");
  CHECK(fair(model, "[](b -> <>c)") == "holds");
  CHECK(progress("P = (a -> P | b -> ERROR). progress G = {a}") == "b");
  CHECK(fair("P = (a -> P | b -> ERROR).", "[]<>a") == "inconclusive");
}

TEST_CASE("one property does not hide another") {
  const std::string model = "P = (a -> b -> P). property S = STOP + {a}. property T = STOP + {b}. ||C = (P || S || T).";
  CHECK(outcome(model, Kind::safety, "S") == "a");
  CHECK(outcome(model, Kind::safety, "T") == "a b");
}

TEST_CASE("a step into ERROR is explained") {
  const auto explain = [](const std::string& text, const std::string& name) {
    const ir::Model model = load(text);
    return logic::fltl::explain_fault(model.system, 0, *result_of(model, Kind::safety, name).trace);
  };
  CHECK(explain("P = (a -> P) + {b}.\nproperty S = (a -> b -> S). ||C = (P || S).", "S") ==
        "`S` is at `S after a` (line 2), where `a` is not allowed. It expects `b`.");
  CHECK(explain("P = (a -> P). Q = (a -> ERROR). ||C = (P || Q).", "ERROR") ==
        "`Q` is at `Q` (line 1), where `a` leads to ERROR.");
}

TEST_CASE("a property's pass may be vacuous") {
  const auto verdict = [](const std::string& system, const std::string& property) {
    return outcome(system + " property S = " + property + ". ||C = (P || S).", Kind::safety, "S");
  };
  const std::string idle = "P = (idle -> P), Q = (a -> b -> Q).";
  CHECK(verdict("P = (a -> b -> P).", "(a -> b -> S)") == "holds");
  CHECK(verdict(idle, "(a -> b -> S)") == "vacuous");
  CHECK(verdict(idle, "STOP + {a}") == "holds");
  CHECK(verdict("P = (idle -> P) + {a}.", "STOP + {a}") == "vacuous");
  CHECK(verdict("P = (a -> b -> P).", "(a -> T | typo -> S), T = (b -> S | typo -> T)") == "vacuous");
  CHECK(verdict("P = (a -> P).", "(a -> S)") == "vacuous");
  // Each action happens, but only the second system has them in the order that arms the property.
  const std::string no_c_after_b_a = "({a, c} -> S | b -> T), T = (c -> S | b -> T | a -> U), U = (a -> S | b -> T)";
  CHECK(verdict("P = (a -> b -> c -> P).", no_c_after_b_a) == "vacuous");
  CHECK(verdict("P = (c -> b -> a -> a -> P).", no_c_after_b_a) == "holds");
}

TEST_CASE("with reduction, a property is judged without visiting every state") {
  // The clocks alone have 10^8 states.
  const auto verdicts = [](const std::string& system, const std::string& properties) {
    const ir::Model model = load(system + " CLOCK = T[0], T[t:0..9] = (tick[t] -> T[(t + 1) % 10]). " + properties +
                                 " ||C = (P || clock[1..8]:CLOCK || S || R).");
    source::Diagnostics diagnostics;
    const logic::CheckOptions options{.only = {{Kind::safety}},
                                      .search = {.max_states = 10'000, .reduction_threshold = 0}};
    std::string words;
    for (const logic::Result& result : logic::check(model, options, diagnostics).results) {
      const bool holds = result.verdict == logic::Verdict::holds;
      words += result.trace     ? std::to_string(result.trace->steps.size())
               : !holds         ? "?"
               : result.vacuous ? "vacuous"
                                : "holds";
      words += ' ';
    }
    return words;
  };
  const std::string in_turn = "property S = (a -> b -> S). property R = (a -> b -> R).";
  CHECK(verdicts("P = (a -> b -> P).", in_turn) == "holds holds ");
  CHECK(verdicts("P = (idle -> P), Q = (a -> b -> Q).", in_turn) == "vacuous vacuous ");
  const std::string late = "P = (go -> go -> go -> go -> go -> go -> a -> b -> P).";
  CHECK(verdicts(late, "property S = STOP + {a}. property R = STOP + {b}.") == "7 8 ");
  CHECK(verdicts(late, "property S = STOP + {a}. property R = (a -> b -> R).") == "7 holds ");
}

TEST_CASE("positions and fluents") {
  const std::string model = "P = (a -> b -> c -> P). fluent F = <a, c> fluent G = <c, a> initially 1 ";
  CHECK(fair(model, "F") == "holds");
  CHECK(fair(model, "G") == "a");
  CHECK(fair(model, "[](b -> F)") == "holds");
  CHECK(fair(model, "[](a -> X b)") == "holds");
  CHECK(fair(model, "[](F <-> !G)") == "holds");
  CHECK(fair(model, "(F U c)") == "holds");
  CHECK(fair(model, "(a W c)") == "a b");
  CHECK(fair(model, "[](a || b -> F)") == "holds");
  CHECK(fair(model, "[]({a, b} || c)") == "holds");
  CHECK(fair(model + "assert B(N=1) = (rigid(N > 1) || c)", "B(2)") == "holds");
  CHECK(fair(model + "assert B(N=1) = (rigid(N > 1) || c)", "B") == "a");
}

TEST_CASE("quantifiers, and the conjunct that fails") {
  const std::string model =
      "P = (on[i:0..2] -> off[i] -> P | on[2] -> on[1] -> STOP). fluent F[i:0..2] = <on[i], off[i]> ";
  CHECK(fair(model, "[]!(F[0] && F[1..2])") == "holds");
  CHECK(fair(model, "[]!exists[i:0..1] (F[i] && F[i + 1])") == "on.2 on.1");
  const std::string why = explanation(model + "assert A = []forall[i:0..1] !(F[i] && F[i + 1])", Kind::assertion, "A");
  check_contains(why, "fails for i = 1");
  check_contains(why, "`F[2]` is true");
}

TEST_CASE("fair choice") {
  const std::string both = "P = (a -> P | b -> P).";
  CHECK(fair(both, "[]<>a") == "holds");
  CHECK(unfair(both, "[]<>a") == "b (b)");
  CHECK(fair(both, "<>[]a") != "holds");
  CHECK(fair(both, "<>[](a -> X a)") != "holds");
  CHECK(fair(both + " ||C = P << {a}.", "[]<>b") == "a (a)");
  CHECK(unfair("P = (a[0..39] -> P).", "(forall[i:0..39] []<>a[i] -> []<>a[0])") == "holds");
}

TEST_CASE("runs that stop") {
  const std::string once = "P = (a -> STOP), Q = (b -> Q).";
  CHECK(fair(once, "<>b") == "a");
  CHECK(fair(once, "[](a -> <>b)") == "a");
  CHECK(fair(once, "[]<>a") == "holds");
  CHECK(fair(once, "[]!b") == "holds");
  CHECK(unfair(once, "<>b") == "vacuous");
  CHECK(unfair(once, "[]!a") == "a");
}

TEST_CASE("fair choice does not excuse a formula that no run satisfies") {
  const std::string model = "P = (a -> P) + {b, c}. fluent F = <c, a> ";
  for (const char* formula : {"(X !b U F)", "<>(b && X a)", "[]<>(F && !F)"})
    check_contains(fair(model, formula), "(a)");
}

TEST_CASE("an assert sees through the target's own hiding only") {
  const std::string model = "P = (a -> b -> P). ";
  CHECK(fair(model + "||C = P \\ {b}.", "[]!b") == "a b");
  CHECK(fair(model + "minimal ||C = P \\ {b}.", "[]<>b") == "holds");
  CHECK(fair(model + "||H = P \\ {b}. ||C = H.", "[]!b") == "vacuous");
  CHECK(fair(model + "||H = P \\ {b}. ||C = H.", "[]a") == "a tau");
}

TEST_CASE("an assert's pass may be vacuous") {
  const std::string model = "P = (a -> b -> P), Q = (rare -> Q). fluent F = <typo, b> ";
  CHECK(fair(model, "[]!rare") == "holds");
  CHECK(fair(model, "[]!typo") == "vacuous");
  CHECK(fair(model, "[]!F") == "vacuous");
  CHECK(fair(model, "[](rare -> X b)") == "vacuous");
  CHECK(fair(model, "[](rare -> <>b)") == "vacuous");
  CHECK(fair(model, "[](a -> [](rare -> b))") == "vacuous");
  CHECK(fair(model, "([]<>rare -> []<>b)") == "vacuous");
  CHECK(fair(model, "forall[x:{a, rare}] []([x] -> <>b)") == "holds");
  check_contains(explanation(model + "assert A = [](rare -> <>b)", Kind::assertion, "A"), "trigger `rare`");
}

}  // namespace
}  // namespace railcheck::fsp_test
