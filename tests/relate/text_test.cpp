#include <doctest/doctest.h>

#include <sstream>

#include "checker/relate/labels/label_map.hpp"
#include "checker/relate/replay/script.hpp"

namespace railcheck::relate {
namespace {

std::string by_rule(const std::string& rule, const std::string& label) {
  LabelMap map;
  map.add_rule(rule);
  return map.apply(label, left_side);
}

std::string by_hiding(const std::string& patterns, const std::string& label) {
  LabelMap map;
  map.hide(patterns);
  return map.apply(label, left_side);
}

std::vector<std::string> actions_in(const std::string& text) {
  source::Diagnostics diagnostics;
  const auto script = read_script(source::make_file("typed.txt", text), diagnostics);
  std::vector<std::string> actions;
  for (const Script::Entry& entry : script.value().entries) actions.push_back(entry.action);
  return actions;
}

/// Such as "2:5", for each diagnostic.
std::vector<std::string> places_of(const source::Diagnostics& diagnostics) {
  std::vector<std::string> places;
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    places.push_back(std::to_string(diagnostic.span.position().line) + ':' +
                     std::to_string(diagnostic.span.position().column));
  }
  return places;
}

using Texts = std::vector<std::string>;

TEST_CASE("renaming") {
  CHECK(by_rule("train.$t.$act.$b -> $act($t, $b)", "train.1.lock.-3") == "lock(1, -3)");
  CHECK(by_rule("$act($t,$b) -> train[$t].$act[$b]", "lock(1, 3)") == "train.1.lock.3");
  CHECK(by_rule("send($m, $to) -> got($m)", "send(pair(1, [2, 3]), east)") == "got(pair(1, [2, 3]))");
  CHECK(by_rule("route(R$n) -> route_${n}_set", "route(R12)") == "route_12_set");
  CHECK(by_rule("move(*) -> move", "move(1, 2)") == "move");
  CHECK(by_rule("ask -> request", "ask(1)") == "request(1)");
  CHECK(by_rule("ask -> request", "ask.1") == "request.1");
  CHECK(by_rule("ask -> request", "asked") == "asked");
  CHECK(by_rule("ask -> tau", "ask(1)") == "tau");
  CHECK(by_rule("a -> z", "a|b") == "b|z");
  CHECK(by_rule("pair($x, $x) -> same", "pair(1, 1)") == "same");
  CHECK(by_rule("pair($x, $x) -> same", "pair(1, 12)") == "pair(1, 12)");
  CHECK(by_rule("one($x) -> no", "one(1, 2)") == "one(1, 2)");
  CHECK(by_rule("right: a -> b", "a") == "a");
}

TEST_CASE("hiding") {
  CHECK(by_hiding("lock", "lock(1, 2)") == "tau");
  CHECK(by_hiding("lock", "locked") == "locked");
  CHECK(by_hiding("{a, train[1]}", "train.1.lock") == "tau");
  CHECK(by_hiding("train.1", "train.12.lock") == "train.12.lock");
  CHECK(by_hiding("*.lock", "train.1.lock.3") == "tau");
  CHECK(by_hiding("lock(*, 2),b", "lock(1, 2)|c") == "c");
  CHECK(by_hiding("lock(*, 2),b", "lock(2, 1)") == "lock(2, 1)");
  LabelMap map;
  map.add_rule("a -> b");
  map.add_rule("a -> c");
  map.add_rule("b -> d");
  CHECK(map.apply("a", left_side) == "b");
  map.hide("b");
  CHECK(map.apply("a", left_side) == "tau");
}

TEST_CASE("mistakes in rules") {
  for (const char* rule :
       {"a", "a -> ", "a( -> b", "a.$x -> b($y)", "a.* -> b.*", "a.$ -> b", "a|b -> c", "tau -> a"}) {
    CAPTURE(std::string(rule));
    CHECK_THROWS_AS(LabelMap().add_rule(rule), source::InputError);
  }
  CHECK_THROWS_AS(by_hiding("*a*a*a*a*a*a*a*a*a*a*a*a*b", std::string(60, 'a')), source::InputError);
}

TEST_CASE("a label map has a version, and each mistake gets its line") {
  const auto mistakes = [](const std::string& text) {
    source::Diagnostics diagnostics;
    LabelMap().read(source::make_file("names.map", text), diagnostics);
    return places_of(diagnostics);
  };
  CHECK(mistakes("# names\nrailcheck-labels 1\n\na -> b # why\n").empty());
  CHECK(mistakes("railcheck-labels 1\na\na -> b\n  c -> $d\n") == Texts{"2:1", "4:3"});
  CHECK(mistakes("railcheck-labels 2\nwhatever\n") == Texts{"1:1"});
  CHECK(mistakes("a -> b\n") == Texts{"1:1"});
}

TEST_CASE("lists of actions as people type them") {
  const Texts expected{"go.1", "lock(1, 2)", "stop"};
  for (const char* text : {"go.1\nlock(1, 2)\nstop\n", "go.1, lock(1, 2), stop", "go.1 -> lock(1, 2)->stop.",
                           "go.1 . lock(1, 2) . stop;", "% why\n 1. go.1 # first\n 2: lock(1, 2)\n 3 stop // last",
                           "go.1 lock(1, 2) stop", R"x(["go.1", "lock(1, 2)", "stop"])x", "[go.1, lock(1, 2), stop]"}) {
    CHECK(actions_in(text) == expected);
  }
  CHECK(actions_in("a | b (1) train[1].go") == Texts{"a | b (1)", "train[1].go"});
}

TEST_CASE("a saved trace reads back, whatever its labels") {
  Script script{{}, 1, Script::End::anywhere, "my line.lts", "LINE", {{"N", "3"}}};
  const Texts actions{"a(1, {2})", "PUT !1, \"x\" \\", "@loop", "# no", "3. a", "railcheck-trace 9", "a)", "12",
                      "end."};
  for (const std::string& action : actions) script.entries.push_back({action, {}, "remark"});
  std::ostringstream text;
  write_script(text, script);
  CHECK(actions_in(text.str()) == actions);
  source::Diagnostics diagnostics;
  const Script read = read_script(source::make_file("saved.trace", text.str()), diagnostics).value();
  CHECK(read.loop_start == 1);
  CHECK(read.model == script.model);
  CHECK(read.target == script.target);
  CHECK(read.constants == script.constants);
}

TEST_CASE("mistakes in a trace") {
  const auto mistakes = [](const std::string& text) {
    source::Diagnostics diagnostics;
    CHECK_FALSE(read_script(source::make_file("bad.trace", text), diagnostics));
    return places_of(diagnostics);
  };
  CHECK(mistakes("a b(1\n@lop\nc \"d\n") == Texts{"1:3", "2:1", "3:3"});
  CHECK(mistakes("railcheck-trace 2\n@new\n") == Texts{"1:1"});
  CHECK(mistakes("a\n@loop\n") == Texts{"2:1"});
  CHECK(mistakes("@end deadlock\na\n") == Texts{"2:1"});
}

}  // namespace
}  // namespace railcheck::relate
