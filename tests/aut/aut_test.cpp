#include <doctest/doctest.h>

#include <random>
#include <set>
#include <sstream>

#include "checker/report/export.hpp"
#include "checker/search/search.hpp"
#include "frontend/aut/load.hpp"

namespace railcheck::aut {
namespace {

using Texts = std::vector<std::string>;

ir::System system_of(const std::string& text) {
  source::Diagnostics diagnostics;
  return load(source::make_file("test.aut", text), {}, diagnostics).value().system;
}

ir::Lts explored(const ir::System& system) { return search::explore_graph(system, {.threads = 1}).lts; }

Texts first_labels(const std::string& text) {
  const ir::System system = system_of(text);
  Texts labels;
  for (const eval::Step& step : eval::successors(system, eval::initial_state(system))) {
    labels.push_back(ir::to_string(step.label, system.actions));
  }
  return labels;
}

/// Such as "2:5 syntax", for each diagnostic.
Texts mistakes(const std::string& text, const ir::LoadOptions& options = {}) {
  source::Diagnostics diagnostics;
  CHECK_FALSE(load(source::make_file("test.aut", text), options, diagnostics));
  Texts found;
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    const source::Position position = diagnostic.span.position();
    found.push_back(std::to_string(position.line) + ':' + std::to_string(position.column) + ' ' + diagnostic.code);
  }
  return found;
}

TEST_CASE("labels as tools write them") {
  CHECK(first_labels("des (2, 6, 3)\n(2,\"lock(1, 2)\",0)\n ( 2 , PUT !1 , 1 ) \n\n(2,i,0)\n(2,\"i\",0)\n"
                     "(2,\"say \"a,1)\"\",1)\n(0,\"unreached\",0)") ==
        Texts{"tau", "lock(1, 2)", "PUT !1", "i", "say \"a,1)\""});
  CHECK(first_labels("des (0,0,1)").empty());
  CHECK(first_labels("des (3999999999,1,4000000000)\n(3999999999,\"far\",0)") == Texts{"far"});
}

TEST_CASE("the system has just the transitions of the file, however many share a source and a label") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    constexpr unsigned states = 12;
    std::set<std::string> listed;
    std::string text = "des (0," + std::to_string(seed * 8) + ",12)\n";
    for (unsigned count = 0; count < seed * 8; ++count) {
      const std::string source = std::to_string(random() % states);
      const std::string label = random() % 3 == 0 ? "tau" : "a";
      const std::string line = '(' + source + ',' + label + ',' + std::to_string(random() % states) + ')';
      listed.insert(line);
      text += line + '\n';
    }
    const ir::System system = system_of(text);
    std::set<std::string> found;
    for (ir::Value state = 0; state < states; ++state) {
      for (const eval::Step& step : eval::successors(system, {{state}})) {
        CHECK(found
                  .insert('(' + std::to_string(state) + ',' + ir::to_string(step.label, system.actions) + ',' +
                          std::to_string(step.target.values[0]) + ')')
                  .second);
      }
    }
    CHECK(found == listed);
  }
}

TEST_CASE("with many labels, and with more sets of labels than menus, it still has just those of the file") {
  for (const unsigned states : {300U, 66'000U}) {
    // The labels of a state spell its number in base 41, so no two states have the same.
    std::string text = "des (7," + std::to_string(3 * states) + ',' + std::to_string(states) + ")\n";
    for (unsigned state = 0; state < states; ++state) {
      for (const unsigned unit : {1U, 41U, 41U * 41U}) {
        text += '(' + std::to_string(state) + ",d" + std::to_string(unit) + '.' + std::to_string(state / unit % 41) +
                ',' + std::to_string((state + unit) % states) + ")\n";
      }
    }
    const ir::System system = system_of(text);
    ir::State state = eval::initial_state(system);
    std::mt19937 random(1);
    for (unsigned length = 0; length < 2000; ++length) {
      const std::vector<eval::Step> steps = eval::successors(system, state);
      std::multiset<ir::Value> targets;
      for (const eval::Step& step : steps) targets.insert(step.target.values[0]);
      const ir::Value from = state.values[0];
      REQUIRE(targets ==
              std::multiset<ir::Value>{(from + 1) % states, (from + 41) % states, (from + 41 * 41) % states});
      state = steps[random() % steps.size()].target;
    }
    if (states == 300) CHECK(explored(system).edge_count() == 900);
  }
}

TEST_CASE("Terminate and ERROR end a run") {
  const ir::Lts lts = explored(system_of("des (0,3,4)\n(0,Terminate,1)\n(0,ERROR,2)\n(0,a,3)"));
  CHECK(lts.finished_states.size() == 1);
  CHECK(lts.error_state.has_value());
  CHECK(lts.state_count() == 4);
  CHECK(explored(system_of("des (0,2,2)\n(0,Terminate,1)\n(0,a,1)")).finished_states.empty());
  CHECK_FALSE(explored(system_of("des (0,2,2)\n(0,ERROR,1)\n(1,a,0)")).error_state);
}

TEST_CASE("each mistake is reported where it is") {
  CHECK(mistakes("des (0,5,2)\n(0,\"a\",2)\n(0 \"a\",1)\n(0,\"a,1)\n(0,\"a\",1\n(0,,1)") ==
        Texts{"2:8 bad-state", "3:4 syntax", "4:4 syntax", "5:9 syntax", "6:4 syntax"});
  CHECK(mistakes("des (0,2,2)\n(0,\"a\",1)\n") == Texts{"1:8 wrong-count"});
  CHECK(mistakes("des (0,0,2)\n(0,\"a\",1)\n") == Texts{"1:8 wrong-count"});
  CHECK(mistakes("(0,\"a\",1)\n(0,\"a\",1)\n") == Texts{"1:1 syntax"});
  CHECK(mistakes("des (2,0,2)") == Texts{"1:6 bad-state"});
  CHECK(mistakes("des (0,0,0)") == Texts{"1:10 bad-state"});
  CHECK(mistakes("des (0,0,99999999999999999999)") == Texts{"1:10 limit"});
  CHECK(mistakes("des (0,1,2)\n(0,\"a\",0 1/2 1)") == Texts{"2:4 unsupported"});
  CHECK(mistakes("\n") == Texts{"1:1 syntax"});
  CHECK(mistakes("des (0,0,1)", {"P", {{"N", "1"}}}) == Texts{"0:0 unknown-target", "0:0 unknown-constant"});
}

TEST_CASE("exports show a proper end and ERROR, once") {
  const std::vector<ir::ActionDeclaration> actions{{"say \"a\\&"}};
  const ir::Lts lts{{0, 3, 3, 3, 3}, {1, 2, 3}, {1, 0, 1}, {{}, {{0, {}}}}, 2, {1}};
  std::ostringstream aut;
  report::write_aut(aut, lts, actions);
  CHECK(aut.str() == R"(des (0,5,6)
(0,"say "a\&",1)
(0,"tau",2)
(0,"say "a\&",3)
(1,"Terminate",4)
(2,"ERROR",5)
)");
  const ir::System system = system_of(aut.str());
  std::ostringstream again;
  report::write_aut(again, explored(system), system.actions);
  CHECK(again.str().starts_with("des (0,5,6)\n"));

  std::ostringstream dot;
  report::write_dot(dot, lts, actions);
  for (const char* line : {R"(0 -> 1 [label="say \"a\\&amp;"];)", R"(0 -> 2 [label="tau", style=dashed];)",
                           "1 [shape=doublecircle];", "2 [label=\"ERROR\"", "3 [color=red];"}) {
    CHECK(dot.str().find(line) != std::string::npos);
  }
}

}  // namespace
}  // namespace railcheck::aut
