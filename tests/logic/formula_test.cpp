#include <fstream>

#include "frontend/source/stack.hpp"
#include "tests/logic/support.hpp"

namespace railcheck::logic::testing {
namespace {

using Verdicts = std::initializer_list<std::pair<std::string, std::string>>;

void expect(const std::string& model, Verdicts verdicts, Language language = Language::mcrl2) {
  for (const auto& entry : verdicts) {
    const Summary summary = check_formula(model, entry.first, language);
    INFO(entry.first, "\n", summary.explanation, "\n", summary.diagnostics);
    CHECK(summary.verdict == entry.second);
  }
}

void expect_story(const std::string& model, const std::string& formula, const std::string& run,
                  const std::string& explanation) {
  CAPTURE(formula);
  const Summary summary = check_formula(model, formula, Language::mcrl2, {.witness = true});
  CHECK(summary.run == run);
  CHECK(summary.explanation == explanation);
}

const std::string cycle = "act a, b, c; proc P = a . b . c . P; init P;";
const std::string numbers = R"(
  sort Message = struct ping | data(Nat);
  act put, get: Nat; send: Message; list: List(Nat); ratio: Real;
  proc P = sum n: Nat . (n in [2, 5]) -> put(n) . get(n) . send(data(n)) . list([n]) . ratio(n / 2) . P;
  init P;)";
const std::string counter = "act up: Nat; rest; proc P(n: Nat) = up(n) . P(n + 1) + (n == 3) -> rest . P(); init P(0);";

}  // namespace

TEST_CASE("operators bind as in mCRL2, and a binder's scope is the widest") {
  expect(cycle, {{"<!b* . b>true", "holds"},
                 {"<a || b . b>true", "holds"},
                 {"<b . b + a>true", "holds"},
                 {"<a+ + b>true", "holds"},
                 {"<(a.b.c)+.a+>true", "holds"},
                 {"<a++b>true", "holds"},
                 {"<b => c>true", "holds"},
                 {"false => false => false", "holds"},
                 {"true || true && false", "holds"},
                 {"!true || true", "holds"},
                 {"<a>true && <b>true", "violated"},
                 {"<a> nu X . true && <b>true", "holds"},
                 {"true && forall x: Bool . val(x) => val(x)", "holds"},
                 {"% first\nform <a>true; % last", "holds"},
                 {"form val(k == 2); map k: Nat; eqn k = 2;", "holds"},
                 {"<\"a\" . tau|b>true", "holds"},
                 {"mu X . <a> nu X . <true>X", "holds"},
                 {"mu X . X", "violated"},
                 {"nu X . !mu Y . !X || Y", "holds"}});
}

TEST_CASE("a bad formula gets an error at its place") {
  expect(cycle, {{"", "error syntax 1:1"},
                 {"[a]\n<b true", "error syntax 2:4"},
                 {"<a>true <b>true", "error syntax 1:9"},
                 {"map k: Nat; <a>true", "error syntax 1:13"},
                 {"<!(a . b)>true", "error syntax 1:3"},
                 {"mu X .\n !X", "error not-monotone 2:3"},
                 {"nu X . X => <a>true", "error not-monotone 1:8"},
                 {"nu X(n: Nat = 0) . [a]X", "error argument-count 1:23"},
                 {"nu X(n: Nat = 0, n: Nat = 1) . true", "error duplicate-name 1:18"},
                 {"(mu X . X) && X", "error unknown-name 1:15"},
                 {"<a@1>true", "error unsupported 1:3"},
                 {"delay", "error unsupported 1:1"},
                 {"<a>true + true", "error unsupported 1:9"}});
  for (const char* ill_typed : {"val(1)", "<a(1)>true", "<e>true", "nu X(n: Nat = -1) . true", "forall x: D . true"}) {
    CHECK(check_formula(cycle, ill_typed).verdict.starts_with("error"));
  }
  const std::string several = check_formula(cycle, "[first]true && val(second) && Third").diagnostics;
  CHECK((has(several, "first") && has(several, "second") && has(several, "Third")));
}

TEST_CASE("deep nesting is refused, and long formulas are not") {
  source::run_on_large_stack([] {
    const auto repeated = [](const std::string& text, std::size_t count) {
      std::string all;
      for (; count > 0; --count) all += text;
      return all;
    };
    for (const char* opener : {"(", "!", "[a]", "mu X .", "true =>"}) {
      CHECK(check_formula(cycle, repeated(opener, 100'000) + "true").verdict.starts_with("error nesting-limit"));
    }
    CHECK(check_formula(cycle, "<" + repeated("(", 100'000)).verdict.starts_with("error nesting-limit"));
    CHECK(check_formula(cycle, "<a" + repeated("*", 100'000) + ">true").verdict.starts_with("error nesting-limit"));
    expect(cycle, {{repeated("<a><b><c>", 1'000) + "true", "holds"},
                   {"[" + repeated("a.b.c.", 3'000) + "a]false", "violated"},
                   {repeated("<a>true && ", 10'000) + "true", "holds"}});
  });
}

TEST_CASE("multi-actions match as bags") {
  expect("act a: Nat; b; init a(1)|a(1)|a(2) . b|a(3);",
         {{"<a(2)|a(1)|a(1) . a(3)|b . Terminate>true", "holds"},
          {"<a(2)|a(2)|a(1)>true", "violated"},
          {"<a(1)>true", "violated"},
          {"forall m, n: Nat . [a(m)|a(m)|a(n)] val(m == 1 && n == 2)", "holds"},
          {"[true*]<true>true", "violated"}});
}

TEST_CASE("quantifiers over infinite sorts are decided soundly") {
  expect(numbers, {{"forall n: Nat . [true* . put(n)] <get(n)>true", "holds"},
                   {"forall n: Nat . [true* . put(n)] <get(n + 1)>true", "violated"},
                   {"forall n: Nat . [(!put(n))* . get(n)] false", "holds"},
                   {"forall n: Nat . <true* . put(n)>true", "violated"},
                   {"forall n: Nat . val(n < 6 && n mod 3 == 2) => <put(n)>true", "holds"},
                   {"exists n: Nat . val(n > 1000) && [true*]!<put(n)>true", "holds"},
                   {"exists n: Nat . val(n > 2 && n != 3 && n != 4) && nu X . val(n < 6) && [put(n)]false", "violated"},
                   {"forall n: Nat . <put(n)>true => <put(Int2Nat(7 - n))>true", "holds"},
                   {"forall n: Nat . [(!send(data(n)))* . list([n])] false", "holds"},
                   {"forall m: Message . <true* . send(m)>true || val(m == ping)", "violated"},
                   {"exists l: List(Nat) . [true*]<true* . !list(l) && exists k: List(Nat) . list(k)>true", "holds"},
                   {"exists r: Real . nu X . val(r > 1) && val(r < 3 / 2) && [true* . ratio(r)]false", "holds"},
                   {"forall n: Nat . [!put(n)] val(n != 2)", "violated"},
                   {"forall i: Nat . val(i < 3 => [4, 5, 6].i > 3)", "holds"},
                   {"exists n: Nat . val(n + 1 == 1000)", "holds"},
                   {"forall n: Nat . <!put(n * n)>true && <put(n * n mod 4)>true", "violated"},
                   {"forall n: Nat . <!put(n * n + 3)>true", "error unbounded-quantifier 1:1"}});
}

TEST_CASE("a variable may be computed with behind a step that gives it its value") {
  const std::string unlisted = " || val(!(n in [2, 5, 9])) && [put(n)]false";
  expect(numbers,
         {{"forall n: Nat . val(n in [2, 5, 9]) && [put(n)]val(n mod 3 == 2)" + unlisted, "holds"},
          {"forall n: Nat . val(n in [2, 5, 9]) && [put(n)]val(n mod 2 == 0)" + unlisted, "violated"},
          {"exists n: Nat . [put(n)]val(n * n == 4) && nu X . val(n > 4 && n < 6) && [true]X", "violated"},
          {"exists n: Nat . [put(n)]val(n * n == 4) && nu X . val(n > 4 && n < 7) && [true]X", "holds"},
          {"forall n: Nat . <put(n)>true || <!put(n)>val(n * n != 1000000)", "error unbounded-quantifier 1:1"}});
}

TEST_CASE("an undefined term is an error only if the verdict depends on it") {
  expect(cycle, {{"nu X(l: List(Nat) = []) . [a] val(head(l) > 0)", "error undefined-value 1:35"},
                 {"nu X(l: List(Nat) = []) . <b>val(head(l) > 0) || <a>true", "holds"},
                 {"nu X(l: List(Nat) = []) . [a](val(head(l) > 0) || [b]false)", "error undefined-value 1:35"},
                 {"nu X(l: List(Nat) = []) . val(head(l) > 0) && [a]false", "violated"}});
}

TEST_CASE("a quantified question about what a state offers counts triggers, and unexplored states, as any other") {
  const std::string each = "[true*] forall n: Nat . val(n < 600) => (<put(n)>true => ";
  expect(numbers, {{each + "[put(n)]val(n < 6))", "holds"},
                   {each + "[put(n)]val(n < 5))", "violated"},
                   {each + "[put(n + 600)]val(n < 5))", "vacuous"}});
  const auto verdict = [](const std::string& bound) {
    const std::string formula = "[true*] exists n: Nat . val(n < " + bound + ") && <up(n)>true && [up(n + 1)]false";
    return check_formula(counter, formula, Language::mcrl2, {.search = {.max_states = 200}}).verdict;
  };
  CHECK(verdict("100") == "violated");
  CHECK(verdict("1000") == "inconclusive");
}

TEST_CASE("parameters are unfolded only as far as needed") {
  expect(cycle, {{"nu X(n: Int = 0) . [a]X(n + 1) && [b]X(n - 1) && [c](val(n == 0) && X(n))", "holds"},
                 {"nu X(n: Nat = 0) . [true]X(n + 1) && [c]val(n < 5000)", "violated"},
                 {"mu X(n: Nat = 0) . X(n + 1) || val(n > 3) && <a>true", "holds"}});
}

TEST_CASE("a part of an endless state space gives a verdict only if the rest cannot change it") {
  const auto verdict = [](const std::string& formula) {
    return check_formula(counter, formula, Language::mcrl2, {.search = {.max_states = 200}}).verdict;
  };
  CHECK(verdict("<true* . rest>true") == "holds");
  CHECK(verdict("nu X . mu Y . <rest>X || <!rest>Y") == "holds");
  CHECK(verdict("mu X . [!up(10)]X && <true>true") == "violated");
  CHECK(verdict("[true* . up(5000)]false") == "inconclusive");
  CHECK(verdict("[true*]<true>true") == "inconclusive");
  CHECK(verdict("<true* . up(5000)>true") == "inconclusive");
  CHECK(verdict("forall n: Nat . [true* . up(n) . true* . up(n)]false") == "inconclusive");
}

TEST_CASE("a violation is explained") {
  expect_story(cycle, "<a>true &&\n[true* . b . c]false", "a b c",
               "The conjunct `[true* . b . c]false` (line 2) fails. "
               "This run ends with a match for `true* . b . c`, which the formula forbids.");
  expect_story(numbers, "[true*] forall n: Nat . [get(n)] val(n < 5)", "put(5) get(5)",
               "It fails for n = 5. At the end of this run, `val(n < 5)` does not hold.");
  expect_story(cycle, "nu X(n: Nat = 0) . [true]X(n + 1) && [c]val(n < 2)", "a b c",
               "The conjunct `[c]val(n < 2)` fails. By then the fixpoint's parameters are n = 2. "
               "At the end of this run, `val(n < 2)` does not hold.");
  const std::string fork = "act a, b, c, stop; proc P = a . (b . Q + c . P); Q = b . Q + stop . delta; init P;";
  expect_story(fork, "[true*]<true* . c>true", "a b", "At the end of this run, no continuation matches `true* . c`.");
  expect_story(fork, "[true*]<true>true", "a b stop", "At the end of this run, no step is possible.");
  expect_story(fork, "[a . b] mu X . [!stop]X && <true>true", "a b (b)",
               "The loop can repeat for ever without `stop`.");
  expect_story(fork, "<true* . stop . a>true", "", "In the initial state, no run matches `true* . stop . a`.");
  expect_story(fork, "[true*](<c>true => [b]false)", "a b",
               "This run ends with a match for `b`, which the formula forbids. "
               "That is one part of `(<c>true => [b]false)`; the others do not help either.");
  expect_story(fork, "mu X . nu Y . [c]X && [!c]Y", "(a c)",
               "The loop can repeat for ever, but `mu X . nu Y . [c]X && [!c]Y` requires it to end.");
  expect_story(fork, "nu X . mu Y . <stop>X || <!stop>Y", "",
               "In the initial state, `nu X . mu Y . <stop>X || <!stop>Y` does not hold.");
}

TEST_CASE("a witness is shown when asked for") {
  expect_story(numbers, "exists n: Nat . val(n > 3) && <true* . get(n)>true", "put(5) get(5)",
               "It holds for n = 5. This run ends with a match for `true* . get(n)`.");
  CHECK(check_formula(cycle, "nu X . <true>X", Language::mcrl2, {.witness = true}).run == "(a b c)");
  CHECK(check_formula(cycle, "[true*]<true>true", Language::mcrl2, {.witness = true}).run.empty());
  CHECK(check_formula(cycle, "<true* . c>true").run.empty());
}

TEST_CASE("a pass is vacuous if it rests on an impossible action or its trigger never happens") {
  const std::string model = R"(
    act go, stop, never, unused, secret, ask, answer, talk, left, right; at: Nat;
    proc P(n: Nat) = go . at(n) . stop . P() + (n > 0) -> never . P() + secret . P() + ask|answer . P() + left|right . P();
    init hide({secret}, allow({go, stop, never, at, secret, talk, left|right}, comm({ask|answer -> talk}, P(0))));)";
  expect(model, {{"[true* . never]false", "holds"},
                 {"[true* . go . never]false", "holds"},
                 {"[true* . never . go]false", "vacuous"},
                 {"[true* . go . stop . go]false", "vacuous"},
                 {"[true* . go . stop . go*]false", "holds"},
                 {"!<true* . never . go>true", "vacuous"},
                 {"[true* . never]<go>true", "vacuous"},
                 {"[true* . go][stop]<go>true", "vacuous"},
                 {"<go>true && [true* . never]<go>true", "vacuous"},
                 {"[true* . at(0)] mu X . [!stop]X && <true>true", "holds"},
                 {"forall n: Nat . [true* . at(n)]<stop>true", "holds"},
                 {"forall n: Nat . val(n > 0) => [true* . at(n)]<stop>true", "vacuous"},
                 {"forall n: Nat . val(n > 0) => [true* . at(n)]false", "holds"},
                 {"forall n: Nat . val(n > 7) => [(!go)* . (!at(n))* . at(n)]false", "holds"},
                 {"nu X(b: Bool = false) . [at(0)]X(false) && [!at(0)]X(b) && (val(b) => [go]false)", "vacuous"},
                 {"nu X(b: Bool = false) . [!go]X(b) && (val(b) => mu Y . [!stop]Y && <true>true)", "vacuous"},
                 {"[true* . unused]false", "vacuous"},
                 {"[true* . secret]false", "vacuous"},
                 {"[true* . ask]false", "vacuous"},
                 {"[true* . left]false", "vacuous"},
                 {"[true* . go|stop]false", "vacuous"},
                 {"<(!secret)* . stop>true", "vacuous"},
                 {"act extra; form [true* . extra]false;", "vacuous"},
                 {"<true* . (go || unused)>true", "holds"}});
  CHECK(has(check_formula(model, "<true* . (go || unused)>true").diagnostics, "`unused` never happens"));
  CHECK(has(check_formula(model, "[true* . ask]false").explanation, "`talk`"));
  CHECK(check_formula(model, "[true* . never . go]false").explanation ==
        "The trigger `true* . never` never happens. `never` is possible in no reachable state.");
}

TEST_CASE("plain labels are spelt whole, or matched by their parts") {
  const std::string line =
      "P = (train[t:1..2].lock[3] -> east.enter -> at[t - 2] -> east -> enter -> quiet -> P) \\ {quiet}.";
  expect(line,
         {{"<train.1.lock.3.east.enter.at.-1>true", "holds"},
          {"<true . east.enter . true . east . enter . tau>true", "holds"},
          {"<true . east . enter>true", "violated"},
          {"<\"train.2.lock.3\">true", "holds"},
          {"forall t: Nat . [train(t, lock, 3) . east(enter)]<at(t - 2)>true", "holds"},
          {"exists t: Nat . val(t > 2) && <train(t, lock, 3)>true", "violated"},
          {"[true* . train.1.lock.4]false", "vacuous"},
          {"[true* . train(1, lock, 4)]false", "vacuous"},
          {"[true* . quiet]false", "vacuous"},
          {"<\"east>true", "error syntax 1:2"}},
         Language::fsp);
  CHECK(has(check_formula(line, "[true* . train.1.lokc.3]false", Language::fsp).explanation, "`train.1.lock.3`"));
  expect("des (0, 3, 4)\n(0, \"lock(1, red)\", 1)\n(1, \"send(frame(7, [a, b]))\", 2)\n(2, \"min(true)|max(2)\", 3)\n",
         {{"<lock(1,red) . send(frame(7, [a,b])) . max(2)|min(true)>true", "holds"},
          {"forall n: Nat . [true . send(frame(n, [a, b]))] val(n == 7)", "holds"},
          {"sort Colour = struct red | green; form forall c: Colour . [lock(1, c)] val(c == green);", "violated"},
          {"<true* . max(2)>true", "violated"}},
         Language::aut);
}

TEST_CASE("each formula of the manual has the verdict that it states") {
  std::ifstream page("docs/requirements.md");
  std::string model;
  Language language = Language::mcrl2;
  int formulas = 0;
  for (std::string fence; std::getline(page, fence);) {
    if (!fence.starts_with("```")) continue;
    std::string block;
    for (std::string line; std::getline(page, line) && line != "```";) block += line + "\n";
    if (fence == "```mcf") {
      expect(model, {{block, block.substr(2, block.find('\n') - 2)}}, language);
      ++formulas;
    } else if (fence != "```") {
      model = block;
      language = fence == "```fsp" ? Language::fsp : Language::mcrl2;
    }
  }
  CHECK(formulas >= 10);
}

}  // namespace railcheck::logic::testing
