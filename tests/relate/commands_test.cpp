#include <doctest/doctest.h>

#include <sstream>

#include "checker/cli/run.hpp"
#include "checker/report/json.hpp"
#include "frontend/source/stop.hpp"
#include "tests/support/scratch.hpp"

namespace railcheck::cli {
namespace {

using Words = std::vector<std::string>;

constexpr const char* variants = "tests/relate/variants.lts";
constexpr const char* ring_fsp = "tests/relate/ring.lts";
constexpr const char* ring_mcrl2 = "tests/relate/ring.mcrl2";
constexpr const char* ring_map = "tests/relate/ring.map";

struct Answer {
  int status = 0;
  std::string out;
  std::string err;

  bool says(const std::string& text) const { return (out + err).find(text) != std::string::npos; }
  report::Json json() const { return report::Json::parse(out).value(); }
};

Answer ask(Words words, const Words& more = {}, const std::string& input = "") {
  words.insert(words.end(), more.begin(), more.end());
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const int status = run(words, in, out, err);
  source::clear_stop();
  return {status, out.str(), err.str()};
}

Answer compare_variants(const std::string& left, const std::string& right, const std::string& relation,
                        const Words& more = {}) {
  return ask({"compare", variants, variants, "--left-target", left, "--right-target", right, "--relation", relation},
             more);
}

Words texts_of(const report::Json& array) {
  Words texts;
  for (const report::Json& item : array.items())
    texts.push_back(item.text().value_or(item["action"].text().value_or("")));
  return texts;
}

Words as_json() { return {"--format", "json"}; }

TEST_CASE("twins in two languages meet under a label map, and a seeded fault is found") {
  const Words twins{"compare", ring_fsp, ring_mcrl2, "--map", ring_map, "--format", "json"};
  CHECK(ask(twins).json()["related"].truth() == true);
  CHECK(ask({"compare", ring_fsp, ring_mcrl2}).says("Only ring.mcrl2 does claim(0, 0)"));

  const test::Scratch scratch;
  const Answer faulty = ask(twins, {"--right-define", "Faulty=true", "--save-trace", scratch.path("fault.trace")});
  CHECK(faulty.status == 1);
  const report::Json difference = faulty.json()["difference"];
  CHECK(difference["side"].text() == "right");
  CHECK(texts_of(difference["trace"]) ==
        Words{"claim(1, 3)", "free(1, 2)", "claim(1, 4)", "free(1, 3)", "claim(1, 0)"});
  const auto check = [&](const char* key, const Words& model) {
    const std::string formula = scratch.write("difference.mcf", difference[key].text().value());
    return ask({"check", "--only", "formula", "--formula", formula}, model).status;
  };
  CHECK(check("formula", {ring_mcrl2, "-D", "Faulty=true"}) == 0);
  CHECK(check("formula_for_other_side", {ring_fsp}) == 1);
  CHECK(ask({"replay", ring_mcrl2, scratch.path("fault.trace")}).status == 0);
  CHECK(ask({"replay", ring_mcrl2, scratch.path("fault.trace"), "-D", "Faulty=false"}).says("stops at step 5 of 5"));
}

TEST_CASE("each kind of difference is told in words") {
  CHECK(compare_variants("EARLY", "LATE", "trace").status == 0);
  CHECK(compare_variants("EARLY", "LATE", "strong").says(R"(<"request">["deny"]false)"));
  CHECK(compare_variants("EARLY", "LATE", "stable-failures")
            .says("After request, EARLY can refuse {deny} and LATE cannot."));
  CHECK(compare_variants("LATE", "EARLY", "stable-failures").status == 0);
  CHECK(compare_variants("POLLING", "LATE", "branching").status == 0);
  CHECK(compare_variants("POLLING", "LATE", "failures-divergence").says("POLLING can take hidden steps for ever"));
  CHECK(compare_variants("DONE", "DEAD", "weak").says("DONE can end properly"));
  CHECK(compare_variants("DEAD", "BAD", "weak").says("BAD can reach ERROR"));
}

TEST_CASE("a pass that says nothing is marked") {
  CHECK(compare_variants("LATE", "DEAD", "weak", {"--hide", "*"}).says("vacuous"));
  CHECK(compare_variants("LATE", "DEAD", "weak", {"--hide", "*", "--strict"}).status == 1);
  CHECK(compare_variants("MIXED", "POLLING", "failures-divergence", {"--hide", "request"}).says("allows anything"));
  CHECK(compare_variants("LATE", "LATE", "weak", {"--hide", "grnt"}).says("did you mean `grant`?"));
}

TEST_CASE("a model is related to its own reduced export") {
  const test::Scratch scratch;
  const std::string ending = scratch.write("ending.mcrl2", "act a, b, c; init hide({c}, a . c . b + b . delta + a|b);");
  for (const char* equivalence : {"strong", "branching", "divergence-preserving-branching", "weak"}) {
    for (const Words& model :
         {Words{variants, "MIXED"}, Words{variants, "POLLING"}, Words{ring_mcrl2, ""}, Words{ending, ""}}) {
      INFO(std::string(equivalence), " ", model[0], " ", model[1]);
      const std::string exported = scratch.path("reduced.aut");
      const auto target = [&](const char* option) { return model[1].empty() ? Words{} : Words{option, model[1]}; };
      REQUIRE(ask({"explore", model[0], "--reduce", equivalence, "--out", exported}, target("--target")).status == 0);
      CHECK(ask({"compare", model[0], exported, "--relation", equivalence}, target("--left-target")).status == 0);
      CHECK(ask({"check", exported}).status == ask({"check", model[0]}, target("--target")).status);
    }
  }
}

TEST_CASE("a state space without an end") {
  const test::Scratch scratch;
  const std::string counter = scratch.write("counter.mcrl2",
                                            "act up, down; proc C(n: Nat) = up . C(n + 1) + (n > 0) -> down . "
                                            "C(Int2Nat(n - 1)); init C(0);");
  const std::string buffer = scratch.write("buffer.lts", "B = (up -> down -> B).");
  const Words limited{"--max-states", "500"};
  CHECK(ask({"compare", buffer, counter, "--relation", "trace-inclusion"}).status == 0);
  CHECK(ask({"compare", counter, buffer, "--relation", "branching"}).says("After up, counter.mcrl2 can do up"));
  CHECK(ask({"compare", counter, buffer, "--relation", "trace-inclusion"}, limited).status == 1);
  for (const char* relation : {"strong", "weak-trace", "failures-divergence"}) {
    const Answer answer = ask({"compare", counter, counter, "--relation", relation, "--format", "json"}, limited);
    CHECK(answer.status == 3);
    CHECK(answer.json()["related"].is_null());
  }
  CHECK(ask({"replay", counter, scratch.write("for-ever.txt", "@loop\nup")}, limited).status == 3);
  CHECK(ask({"replay", counter, scratch.write("cycle.txt", "up\n@loop\nup down")}).status == 0);
}

TEST_CASE("compare reports the mistakes of both sides at once") {
  const test::Scratch scratch;
  const Answer answer = ask({"compare", scratch.write("one.aut", "des (0,1,1)\n(0,a,1)"), scratch.path("missing.lts"),
                             "--map", scratch.write("names.map", "a -> b")});
  CHECK(answer.status == 2);
  for (const char* place : {"one.aut:2:6", "missing.lts", "names.map:1:1"}) CHECK(answer.says(place));
  CHECK(compare_variants("LATE", "LATE", "brnching").says("did you mean `branching`?"));
}

TEST_CASE("replay says where a trace stops and what was enabled") {
  const test::Scratch scratch;
  const auto replay = [&](const std::string& target, const std::string& trace) {
    return ask({"replay", variants, scratch.write("typed.txt", trace), "--target", target}, as_json());
  };
  CHECK(replay("EARLY", "request deny request grant").status == 0);
  const Answer blocked = replay("EARLY", "request deny request request");
  CHECK(blocked.status == 1);
  CHECK(blocked.json()["stopped_at"]["step"].count() == 4);
  CHECK(texts_of(blocked.json()["enabled"]) == Words{"deny", "grant"});
  CHECK(replay("EARLY", "request grnt").says("did you mean `grant`?"));
  for (const char* trace : {"request grant", "request tau grant", "request think grant"})
    CHECK(replay("MIXED", trace).status == 0);
  CHECK(replay("MIXED", "tau").status == 1);
  CHECK(replay("POLLING", "request\n@loop\ntau").status == 0);
  CHECK(replay("LATE", "request\n@loop\ntau").status == 1);
  CHECK(replay("DEAD", "request\n@end deadlock").status == 0);
  CHECK(replay("DONE", "request\n@end deadlock").says("no longer ends in a deadlock"));
  CHECK(replay("BAD", "request\n@end error").status == 0);
  CHECK(replay("DEAD", "request\n@end error").status == 1);
  CHECK(replay("DEAD", "request(").status == 2);
}

TEST_CASE("simulate takes commands from a pipe") {
  const Words early{"simulate", variants, "--target", "EARLY"};
  const Answer answer = ask(early, as_json(), "1\nundo\n2\nde\n# a remark\nrequest\nquit\n1\n");
  CHECK(answer.status == 0);
  CHECK(texts_of(answer.json()["trace"]) == Words{"request", "deny", "request"});
  CHECK(texts_of(answer.json()["enabled"]) == Words{"grant"});
  CHECK(ask(early).says("then deny"));

  const Answer mistaken = ask(early, {}, "requets\n7\nundo\nrequest\n");
  CHECK(mistaken.status == 2);
  for (const char* text : {"did you mean `request`?", "line 2", "no step to take back", "Step 1: request"})
    CHECK(mistaken.says(text));
  CHECK(ask({"simulate", ring_mcrl2}, {}, "claim(0,1)\nstate\n").says("b = 1, taken = true"));

  const test::Scratch scratch;
  const std::string clash = scratch.write("clash.lts", "P = (reset -> next -> P).");
  CHECK(ask({"simulate", clash}, as_json(), "reset\n").json()["trace"].items().size() == 1);
  CHECK(ask({"simulate", clash}, as_json(), "reset\nnext\n:reset\n").json()["trace"].items().empty());
  CHECK(ask({"simulate", clash}, {}, "save " + clash + "\n").status == 2);
  CHECK(scratch.read("clash.lts") == "P = (reset -> next -> P).");
}

TEST_CASE("a random walk follows its seed, and can be saved, replayed and continued") {
  const test::Scratch scratch;
  const auto walk = [&](const std::string& seed) {
    CHECK(ask({"simulate", ring_fsp, "--random", "40", "--seed", seed, "--save-trace", scratch.path("walk.trace")})
              .status == 0);
    return scratch.read("walk.trace");
  };
  const std::string first = walk("1");
  CHECK(walk("2") != first);
  CHECK(walk("1") == first);
  CHECK(ask({"replay", ring_fsp, scratch.path("walk.trace")}).says("allows the trace of 40 steps"));
  CHECK(ask({"simulate", ring_fsp, "--trace", scratch.path("walk.trace")}, {}, "1\n").says("Step 41:"));
  CHECK(ask({"simulate", variants, "--target", "DEAD", "--random", "9"}, as_json()).json()["status"].text() ==
        "deadlock");
}

}  // namespace
}  // namespace railcheck::cli
