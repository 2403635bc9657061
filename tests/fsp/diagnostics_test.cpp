#include <algorithm>

#include "tests/fsp/support.hpp"

namespace railcheck::fsp_test {
namespace {

void check_refused(const std::string& text, const std::string& start, const std::string& part = "") {
  INFO(text.substr(0, 200));
  const Loaded loaded = try_load(text);
  CHECK(!loaded.model);
  check_contains("\n" + loaded.messages(), "\n" + start);
  check_contains(loaded.messages(), part);
}

void check_warned(const std::string& text, const std::string& part) {
  const Loaded loaded = try_load(text);
  CHECK(loaded.model.has_value());
  check_contains(loaded.messages(), part);
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

TEST_CASE("syntax errors say what was expected, and the likely cause") {
  check_refused("P = (a -> P\nQ = STOP.", "2:1 syntax", "expected `|` or `)`, but found `Q`");
  check_refused("P = (a -> P)", "1:13 syntax", "the text ends");
  check_refused("P = (a.1 -> P).", "1:8 syntax", "`a[1]`");
  check_refused("P = (a.set -> P).", "1:8 syntax", "reserved word");
  check_refused("P[i:0..1] = STOP.", "1:2 syntax", "without indices");
  check_refused("P(i=0) = STOP.", "1:3 syntax", "capital");
  check_refused("P(I=0) = (a -> P(1)).", "1:20 syntax", "bare name");
  check_refused("P = STOP. ||C = P || P.", "1:19 syntax", "parentheses");
  check_refused("const N = 1. P = STOP.", "1:12 syntax", "ends in a dot");
  check_refused("const N = 1<2 P = STOP.", "1:12 syntax");
  check_refused("const N = 2 * )\nP = STOP.", "1:15 syntax", "expected an expression");
  check_refused("cosnt N = 1", "1:1 syntax", "did you mean `const`");
  check_refused("set Acts = {a} P = (Act -> P).", "1:21 syntax", "did you mean `Acts`");
  check_refused("assert A = []a && <>a", "1:16 syntax", "parentheses");
  check_refused("P = (a[08] -> P).", "1:8 syntax", "octal");
  check_refused("P = (a[2147483648] -> P).", "1:8 number-too-large");
  check_refused("P = (été -> P).", "1:6 syntax", "cannot start a name");
  check_refused("P = (a×b -> P).", "1:7 syntax", "no meaning");
  check_refused("P = (a? -> P).", "1:7 syntax", "`?`");
  check_refused("P = (a -> P) + {}.", "1:17 syntax");
  check_refused("// nothing", "1:1 no-process");
}

TEST_CASE("one run reports independent errors") {
  const std::string messages = try_load("P = (a -> ).\nQ = (b -> Q).\nconst = 3\n||C = (P | Q).\n").messages();
  CHECK(std::count(messages.begin(), messages.end(), '\n') == 3);
  for (const char* place : {"1:11 ", "3:7 ", "4:10 "}) check_contains(messages, place);
  check_refused("P = (a[x] -> P).\nQ = (a[y] -> Q).", "1:8 undefined-name", "2:8 undefined-name");
  CHECK(try_load("progress G = {a[N]}\nassert A = <>b\n||C = P.").diagnostics.all().size() == 2);
  check_refused("progress G = {a[N]}\n||C = P.", "1:17 undefined-name", "2:7 undefined-process");
}

TEST_CASE("mistakes of meaning point at their place") {
  check_refused("P = (tau -> P).", "1:6 reserved-name");
  check_refused("P = STOP, END = STOP.", "1:11 reserved-name");
  check_refused("END = (a -> END).", "1:1 reserved-name");
  check_refused("P = STOP. fluent F[i:0..1] = <a[i], a[1]>", "1:18 overlapping-fluent", "F[1]");
  check_refused("P = STOP. fluent F = <a[i], b>", "1:25 undefined-name");
  check_refused("P = STOP.\nP = STOP.", "2:1 duplicate-definition", "line 1");
  check_refused("P = Q[0], Q[0..1] = STOP, Q[1..2] = STOP.", "1:27 duplicate-definition", "Q[1]");
  check_refused("range Block = 0..1 P = (a[b:Blok] -> P).", "1:29 undefined-name", "did you mean `Block`");
  check_refused("P = STOP \\ S. set S = {a}", "1:12 undefined-name", "declared above");
  check_refused("const Max = 1 P = (a[Mxa] -> P).", "1:22 undefined-name", "did you mean `Max`");
  check_refused("P = (a[i:0..1] -> b[i:0..1] -> P).", "1:21 duplicate-variable");
  check_refused("P = (a[1..0] -> P).", "1:8 empty-range");
  check_refused("P = (a[1 / 0] -> P).", "1:10 division-by-zero");
  check_refused("P = (a['x + 1] -> P).", "1:8 type");
  check_refused("P = (a[@({x}, 1)] -> P).", "1:15 index-out-of-range");
  check_refused("TRAIN = STOP. ||C = TRIAN.", "1:21 undefined-process", "did you mean `TRAIN`");
  check_refused("P(A=1, B=2) = STOP. ||C = P(1).", "1:27 argument-count");
  check_refused("A = (a -> A). P = A;END.", "1:19 not-sequential");
  check_refused("property P = (a -> P | a -> STOP).", "1:24 nondeterministic-property");
  check_refused("property P = (a -> P) \\ {a}.", "1:15 nondeterministic-property");
  check_refused("||C = ().", "1:3 empty-target");
  check_refused("P = STOP. fluent F = <a, {a, b}> assert A = []F", "1:18 overlapping-fluent");
  check_refused("P = STOP. fluent BUSY = <a, b> assert A = []BUSSY", "1:45 undefined-name", "did you mean `BUSY`");
  check_refused("P = STOP. fluent F[0..1] = <a, b> assert A = F[2]", "1:46 undefined-name", "F[2]");
  check_refused("constraint K = <>a ||C = K.", "1:12 constraint-not-safety");
  check_refused("assert A = []a ||C = A.", "1:22 undefined-process", "cannot be composed");
  check_refused("import P = \"missing.aut\"", "1:12 ", "missing.aut");
}

TEST_CASE("what has no end, or multiplies out too far, is refused") {
  check_refused("range R = 0..2000000000 P = (a[R] -> P).", "1:30 expansion-limit");
  check_refused("range R = 0..9999 P = Q[0][0], Q[R][R] = STOP.", "1:33 expansion-limit");
  check_refused("P = STOP. ||C = forall[i:0..99999] P.", "1:36 expansion-limit", "components");
  check_refused("P = Q, Q = P.", "1:", "unguarded-recursion");
  check_refused("P = (a -> P;END).", "1:11 unguarded-recursion");
  check_refused("P = STOP. ||C = (P || C).", "1:23 unguarded-recursion");
  check_refused("||C(N=0) = C(N + 1).", "1:12 nesting-limit");
  check_refused("P = STOP. assert A = []A", "1:", "does an assert use itself");
  constexpr std::size_t deep = 100'000;
  check_refused("const N = " + repeated("(", deep) + "1" + repeated(")", deep), "1:", "nesting-limit");
  check_refused("P = " + repeated("(a -> ", deep), "1:", "nesting-limit");
  check_refused("||C = " + repeated("(", deep), "1:", "nesting-limit");
  check_refused("set S = " + repeated("{", deep), "1:", "nesting-limit");
  check_refused("assert A = " + repeated("!", deep), "1:", "nesting-limit");
  check_refused("P = (" + repeated("a.", deep) + "a -> P).", "1:6 expansion-limit");
}

TEST_CASE("what is merely long is read") {
  constexpr std::size_t length = 5'000;
  CHECK(load("P = (" + repeated("a -> ", length) + "P).").system.slots.at(0).size == length);
  CHECK(runs("P = (a[" + repeated("1 + ", length) + "0] -> STOP).") == "a.5000 STOP");
  CHECK(runs("range Unused = 0..2000000000 P = STOP.") == "STOP");
}

TEST_CASE("warnings") {
  check_warned("P = (a -> P),\nQ = (b -> Q).", "2:1 unreachable-process: Q is never reached");
  check_warned("P = (a -> WAITT), WAIT = P.", "did you mean `WAIT`");
  check_warned("P = Q, Q = Q.", "unguarded-recursion");
  check_warned("deterministic P = (a -> END | a -> STOP).", "1:15 end-becomes-stop");
  check_warned("P = END.", "starts-in-end");
  check_warned("P = STOP. /* Q = STOP.", "1:11 unclosed-comment");
  check_warned("P = (enter -> P). property S = (entre -> S). ||C = (P || S).", "did you mean `enter`");
  check_warned("P = (enter -> P). property S = (entre -> S). ||C = (P || S) @ {enter}.", "1:33 unknown-action");
  check_warned("P = (enter -> P). assert A = []<>entre", "did you mean `enter`");
  check_warned("P = (enter -> P). progress G = {entre}", "did you mean `enter`");
  CHECK(try_load("P(N=0) = if N then Q else R, Q = STOP, R = STOP. ||C = (P(0) || P(1)).").messages() == "");
}

}  // namespace
}  // namespace railcheck::fsp_test
