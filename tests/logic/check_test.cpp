#include <map>

#include "tests/logic/support.hpp"

namespace railcheck::logic::testing {
namespace {

struct Checked {
  std::map<std::string, Summary> results;
  Findings findings;
  std::string diagnostics;
  /// The actions of the summands that never fire, if that is known.
  std::string dead;
};

Checked check_model(Language language, const std::string& text, const CheckOptions& options = {},
                    const std::vector<std::string>& invariants = {}) {
  ir::LoadOptions loading;
  for (const std::string& invariant : invariants)
    loading.invariants.push_back({invariant, requirement(invariant).text});
  source::Diagnostics diagnostics;
  const std::optional<ir::Model> model = load(language, text, loading, diagnostics);
  REQUIRE_MESSAGE(model, messages(diagnostics));
  Checked checked{.findings = check(*model, options, diagnostics), .diagnostics = messages(diagnostics)};
  for (const Result& result : checked.findings.results) checked.results[result.name] = summarise(model->system, result);
  for (std::size_t id = 0; checked.findings.coverage && id < model->system.summands.size(); ++id) {
    if (!checked.findings.coverage->summand_fired[id]) checked.dead += model->system.summands[id].action + " ";
  }
  return checked;
}

const std::string observed = R"(
  P = (a -> b -> c -> P).
  property NO_A = STOP + {a}.
  property NO_B = STOP + {b}.
  property NO_C = STOP + {c}.
  property ORDER = (a -> c -> ORDER).
  ||S = (P || NO_A || NO_B || NO_C || ORDER).)";

const std::string steps = "act up, far; proc P(n: Nat) = (n < 3) -> up . P(n + 1) + (n > 7) -> far . P(); init P(0);";

}  // namespace

TEST_CASE("one violated property does not mask another") {
  Checked all = check_model(Language::fsp, observed);
  CHECK(all.results["NO_A"].run == "a");
  CHECK(all.results["NO_B"].run == "a b");
  CHECK(all.results["NO_C"].run == "a b c");
  CHECK(all.results["ORDER"].verdict == "holds");
  CHECK(has(all.results["deadlock"].explanation, "ERROR"));

  Checked one = check_model(Language::fsp, observed, {.only = {{Kind::safety, "NO_C"}}});
  CHECK(one.results.size() == 1);
  CHECK(one.results["NO_C"].verdict == "violated");
}

TEST_CASE("a selector with an unknown name is an error") {
  CHECK_THROWS_WITH_AS(check_model(Language::fsp, observed, {.only = {{Kind::safety, "ORDRE"}}}),
                       "no property of that kind is named `ORDRE`; did you mean `ORDER`?", source::InputError);
}

TEST_CASE("invariants are decided and explained") {
  const std::string parts = "n < 9 && forall k: Nat . k < 2 => n + k < 3";
  Checked checked = check_model(Language::mcrl2, steps, {}, {"n < 4", "n > 5 => n == 9", "n > 2 => n == 3", parts});
  CHECK(checked.results["deadlock"].run == "up up up");
  CHECK(checked.results["n < 4"].verdict == "holds");
  CHECK(checked.results["n > 5 => n == 9"].verdict == "vacuous");
  CHECK(checked.results["n > 2 => n == 3"].verdict == "holds");
  CHECK(checked.results[parts].run == "up up");
  CHECK(has(checked.results[parts].explanation, "It fails for k = 1."));
}

TEST_CASE("nothing holds after a limit or a failure, but violations stay") {
  const std::string endless = "act up; proc P(n: Nat) = up . P(n + 1); init P(0);";
  Checked cut = check_model(Language::mcrl2, endless, {.search = {.max_states = 100}}, {"n < 5", "n < 5000"});
  CHECK(cut.results["deadlock"].verdict == "inconclusive");
  CHECK(cut.results["n < 5"].verdict == "violated");
  CHECK(cut.results["n < 5000"].verdict == "inconclusive");
  CHECK(!cut.findings.coverage);

  const std::string partial = "act a: Nat; proc P(l: List(Nat)) = a(head(l)) . P(tail(l)); init P([1, 2]);";
  Checked failed = check_model(Language::mcrl2, partial, {}, {"#l == 2", "#l < 3"});
  CHECK(failed.findings.failure);
  CHECK(failed.results["#l == 2"].verdict == "violated");
  CHECK(failed.results["#l < 3"].verdict == "inconclusive");
  CHECK(failed.results["deadlock"].verdict == "inconclusive");
}

TEST_CASE("coverage finds the summands that never fire") {
  CHECK(check_model(Language::mcrl2, steps, {.coverage = true}).dead == "far ");
  CHECK(has(check_model(Language::mcrl2, steps, {.search = {.reduction = false}}, {"n < 4"}).diagnostics,
            "`far` never happens"));

  const std::string pair = "P = (a -> b -> P | c -> a -> P). Q = (a -> Q) + {c}. ||S = (P || Q).";
  CHECK(check_model(Language::fsp, pair).diagnostics.empty());
  const std::string dead = check_model(Language::fsp, pair, {.coverage = true}).dead;
  CHECK((dead == "c a " || dead == "a c "));
}

}  // namespace railcheck::logic::testing
