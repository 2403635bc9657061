#include "tests/fsp/support.hpp"
#include "tests/support/scratch.hpp"

namespace railcheck::fsp_test {
namespace {

std::string value_of(const std::string& expression) {
  const std::string run = runs("set S = {x, y, [3]} P = (v[" + expression + "] -> STOP).");
  return run.substr(2, run.size() - std::string("v. STOP").size());
}

ir::StateId state_count(const std::string& text) { return explore(load(text).system).state_count(); }

TEST_CASE("integers are Java's") {
  CHECK(value_of("1 + 2 * 3 - 4") == "3");
  CHECK(value_of("-7 / 2") == "-3");
  CHECK(value_of("-7 % 2") == "-1");
  CHECK(value_of("2147483647 + 1") == "-2147483648");
  CHECK(value_of("(-2147483647 - 1) / -1") == "-2147483648");
  CHECK(value_of("010 + 0x1F") == "39");
  CHECK(value_of("1 << 33") == "2");
  CHECK(value_of("-8 >> 1") == "-4");
  CHECK(value_of("1 | 6 ^ 3 & 2") == "5");
  CHECK(value_of("1<-1") == "0");
  CHECK(value_of("3 > 2 > 1") == "0");
  CHECK(value_of("1 || 0 && 0") == "1");
  CHECK(value_of("!(-1)") == "1");
  CHECK(value_of("0 && 1 / 0") == "0");
}

TEST_CASE("labels are values") {
  CHECK(value_of("'a.b") == "a.b");
  CHECK(value_of("'red == 'red") == "1");
  CHECK(value_of("'red != 0") == "1");
  CHECK(value_of("#S") == "3");
  CHECK(value_of("@(S, 1)") == "y");
  CHECK(value_of("@(S, 2) + 1") == "4");
}

TEST_CASE("labels multiply out") {
  CHECK(runs("P = (a[1].b -> a.[-1] -> [2].d -> STOP).") == "a.1.b a.-1 2.d STOP");
  CHECK(runs("set S = {x, y} P = (S.z -> STOP | w[S] -> STOP).") == "w.x STOP | w.y STOP | x.z STOP | y.z STOP");
  CHECK(runs("range R = 0..1 P = (a[i:R][i] -> b[j:0..i] -> STOP).") ==
        "a.0.0 b.0 STOP | a.1.1 b.0 STOP | a.1.1 b.1 STOP");
  CHECK(runs("P = (a[i:0..1][j:0..i] -> STOP).") == "a.0.0 STOP | a.1.0 STOP | a.1.1 STOP");
  CHECK(runs("P = ([c:{red, [2]}] -> if c == 2 then (n[c + 1] -> STOP)).") == "2 n.3 STOP | red STOP");
  CHECK(runs("set S = {a, a.b, c} P = (S\\{a} -> STOP).") == "a.b STOP | c STOP");
  CHECK(runs("P = (a -> STOP | when 0 b[1..0] -> STOP).") == "a STOP");
  CHECK(state_count("P = ({a, b} -> c -> P).") == 3);
  CHECK(state_count("P = (a -> STOP | b -> STOP).") == 2);
}

TEST_CASE("local processes") {
  CHECK(runs("P = Q[1][2], Q = (a -> STOP), Q[0] = (b -> Q), Q[1][2] = (c -> Q[0]).") == "c b a STOP");
  CHECK(runs("P = C[0], C[i:0..1] = (up -> C[i + 1]).") == "up up ERROR");
  CHECK(runs("Q = (b -> Q). P = (a -> Q).") == "a ERROR");
  CHECK(runs("P = ERROR.") == "tau ERROR");
  CHECK(runs("P = (a -> Q), Q = Q.") == "a STOP");
  CHECK(runs("const N = 1 P(N=2, M=N) = (a[N][M][K] -> END). const K = 5") == "a.2.1.5 END");
  CHECK(runs("P = (a -> STOP), Q = (b -> Q). R = (b -> STOP). ||S = (P || R).") == "a STOP");
}

TEST_CASE("relabelling and hiding") {
  CHECK(runs("P = (a -> b -> STOP) / {a/b, b/a}.") == "b a STOP");
  CHECK(runs("P = (a.b.c -> a.d -> ab -> STOP) / {x/a, y/a.b}.") == "y.c x.d ab STOP");
  CHECK(runs("P = (a -> STOP) / {{x, y}/a}.") == "x STOP | y STOP");
  CHECK(runs("P = (a[0] -> a[1] -> STOP) / {forall[i:0..1] {b[1 - i]/a[i]}}.") == "b.1 b.0 STOP");
  CHECK(runs("P = (a.x -> ab -> STOP) \\ {a}.") == "tau ab STOP");
  CHECK(runs("P = (a.x -> b -> STOP) / {c/b} @ {c}.") == "tau c STOP");
}

TEST_CASE("composites") {
  const std::string parts = "P = (a -> STOP). Q = (b -> STOP). N(I=0) = (n[I] -> STOP). ||T = (P || Q). ";
  CHECK(runs(parts + "||C = {u, v}::l:P.") == "u.l.a STOP | v.l.a STOP");
  CHECK(runs(parts + "||C = {u, v}:P.") == "u.a v.a STOP | v.a u.a STOP");
  CHECK(runs(parts + "||C = l:P / {x/a}.") == "l.a STOP");
  CHECK(runs(parts + "||C = p[i:1..1]:N(i + 1).") == "p.1.n.2 STOP");
  CHECK(runs(parts + "||C = (P || Q) / {a/b}.") == "a STOP");
  CHECK(runs(parts + "||C = T / {a/b}.") == "a a STOP");
  CHECK(runs(parts + "||C = (P || if 0 then Q || ()).") == "a STOP");
  CHECK(runs(parts + "||C(K=1) = if K == 0 then P else (N(K) || C(K - 1)).") == "a n.1 STOP | n.1 a STOP");
  CHECK(runs(parts + "||H = P \\ {a}. ||C = (x:H || P) << {a}.") == "a tau STOP");
}

TEST_CASE("priority") {
  const std::string parts = "P = (a -> STOP | b -> STOP | c -> STOP) \\ {c}. NO_A = STOP + {a}. ";
  CHECK(runs(parts + "||C = P << {a}.") == "a STOP");
  CHECK(runs(parts + "||C = P >> {a, b}.") == "tau STOP");
  CHECK(runs(parts + "||C = (P || NO_A) << {a}.") == "b STOP | tau STOP");
  CHECK(runs(parts + "||I = P << {a}. ||C = (I || NO_A).") == "STOP");
}

TEST_CASE("END and sequential composition") {
  CHECK(runs("P = (a -> END). Q = (a -> STOP). ||C = (P || Q).") == "a END");
  CHECK(runs("P = (a -> END). Q = (a -> b -> STOP). ||C = (P || Q).") == "a b STOP");
  CHECK(runs("P = END.") == "STOP");
  CHECK(runs("A(N=0) = (a[N] -> END). SKIP = END. P = A(1);SKIP;A;END / {b/a}.") == "b.1 b.0 END");
  CHECK(runs("A = (a -> END). B = (b -> END). P = A;B.") == "a ERROR");
  CHECK(runs("A = (a -> END). ||T = (x:A || y:A). P = T;Z, Z = (z -> END). ||C = P.") ==
        "x.a y.a z END | y.a x.a z END");
}

TEST_CASE("property, deterministic, minimal and constraint") {
  CHECK(runs("property P = (a -> END) + {b}.") == "a a ERROR | a b ERROR | b ERROR");
  CHECK(runs("P = (a -> h -> b -> P | a -> c -> P). property ||C = P \\ {h}.", 2) ==
        "a a ERROR | a b ... | a c ... | b ERROR | c ERROR");
  CHECK(runs("deterministic P = (a -> b -> STOP | a -> c -> STOP).") == "a b STOP | a c STOP");
  CHECK(state_count("deterministic P = (a -> b -> STOP | a -> c -> STOP).") == 3);
  CHECK(runs("deterministic P = (a -> ERROR | a -> b -> STOP).") == "a ERROR");
  CHECK(runs("deterministic P = (a -> END | a -> b -> END).") == "a b END");
  CHECK(runs("minimal P = (a -> h -> END | b -> Q), Q = (h -> Q) \\ {h}.") == "a END | b STOP");
  const std::string choice = "P = (a -> (h -> b -> STOP | h -> c -> STOP))";
  CHECK(runs("minimal " + choice + " \\ {h}.") == "a tau b STOP | a tau c STOP");
  CHECK(runs(choice + ". minimal ||C = P \\ {h}.") == "a b STOP | a c STOP");
  CHECK(runs("P = (a -> (a -> STOP | b -> STOP | c -> (a -> STOP | b -> STOP))). constraint K = [](a -> X b) "
             "||C = (P || K).") == "a b STOP | a c b STOP");
  CHECK(runs("fluent F[i:0..1] = <on[i], off> constraint K(I=0) = []!F[I] P = (on[0..1] -> STOP) + {off}. "
             "||C = (P || K(1)).") == "on.0 STOP");
}

TEST_CASE("END under deterministic and minimal") {
  CHECK(runs("deterministic P = (h -> a -> END) \\ {h}.") == "a END");
  CHECK(runs("deterministic P = (a -> h -> END) \\ {h}.") == "a STOP");
  CHECK(runs("deterministic P = (a -> END | a -> Q), Q = (h -> Q) \\ {h}.") == "a STOP");
  CHECK(runs("P = (h -> END). minimal ||C = P \\ {h}.") == "END");
  CHECK(runs("P = (h -> END). minimal ||C = P \\ {h}. ||D = C.") == "STOP");
}

TEST_CASE("a name may go on with letters of other alphabets") {
  CHECK(runs("SEÑAL = (maß.año -> setä -> x列車2 -> AÇÃO), AÇÃO = STOP.") == "maß.año setä x列車2 STOP");
}

TEST_CASE("many nondeterministic partners do not multiply the rules") {
  const ir::Model model =
      load("P = (go[i:0..4] -> did[i] -> STOP) / {go/go[0..4]}. ||C = (p[1..4]:P) / {go/p[1..4].go}.");
  CHECK(model.system.rules.size() == 1 + 4 * 5);
  CHECK(explore(model.system).state_count() == 1 + 6 * 6 * 6 * 6);
}

TEST_CASE("menus and animations are only parsed") {
  CHECK(runs("menu M = {a, z} animation A = \"a.xml\" target C actions {x/a} controls {y/b} P = (a -> STOP).") ==
        "a STOP");
}

TEST_CASE("import reads an Aldebaran file beside the model") {
  const test::Scratch folder;
  folder.write("p.aut", "des (0, 2, 3)\n(0, \"a\", 1)\n(1, \"tau\", 2)\n");
  const Loaded loaded = try_load("import P = \"p.aut\" ||C = x:P.", {}, folder.path("model.lts"));
  REQUIRE(loaded.model);
  CHECK(runs(*loaded.model) == "x.a tau STOP");
}

TEST_CASE("the target and its constants can be chosen") {
  const std::string text = "const N = 1 const M = N + 1 P(K=0) = (a[M][K] -> STOP). ||C = x:P. Q = STOP.";
  const auto with = [&](const std::string& target, const std::map<std::string, std::string>& constants) {
    const ir::Model model = load(text, {.target = target, .constants = constants});
    return model.target + ": " + runs(model);
  };
  CHECK(with("", {}) == "C: x.a.2.0 STOP");
  CHECK(with("", {{"N", "5"}}) == "C: x.a.6.0 STOP");
  CHECK(with("P", {{"M", "N - 3"}, {"K", "true"}}) == "P(1): a.-2.1 STOP");
  CHECK(with("P('z)", {}) == "P(z): a.2.z STOP");
  check_contains(try_load(text, {.constants = {{"MM", "1"}}}).messages(), "did you mean `M`");
  check_contains(try_load(text, {.constants = {{"M", "1 +"}}}).messages(), "expected an expression");
  check_contains(try_load(text, {.target = "CC"}).messages(), "did you mean `C`");
}

TEST_CASE("coverage tells apart two prefixes with the same action") {
  const ir::Model model = load("P = (a -> b -> a -> P). Q = (a -> STOP) + {b}. ||C = (P || Q).");
  source::Diagnostics diagnostics;
  const logic::Findings findings = logic::check(model, {.coverage = true}, diagnostics);
  CHECK(findings.coverage.value().summand_fired == std::vector{true, false, false, true});
}

TEST_CASE("components, locations and actions are described in the model's own words") {
  const ir::System system =
      load("T(I=0) = AT[I],\nAT[i:0..2] = (lock[i] -> go -> STOP) + {idle}.\n||C = (train[1]:T(2) / {x/train[1].go}).")
          .system;
  const ir::Component& train = system.components.at(0);
  CHECK(train.name == "train.1:T(2)");
  CHECK(train.locations.at(0).name == "AT[2]");
  CHECK(train.locations.at(0).span.position().line == 2);
  CHECK(train.locations.at(1).name == "AT[2] after lock.2");
  CHECK(train.locations.at(1).offers.at(0).action == "x");
  std::map<std::string, std::string> reasons;
  for (const ir::ActionDeclaration& action : system.actions) reasons[action.name] = action.impossible_because;
  CHECK(reasons.at("train.1.lock.0") == "");
  CHECK(reasons.at("train.1.go") == "it is renamed to `x`");
  check_contains(reasons.at("train.1.idle"), "no step for it");
}

}  // namespace
}  // namespace railcheck::fsp_test
