#include "checker/logic/mu/decider.hpp"
#include "checker/logic/mu/parity.hpp"
#include "tests/logic/naive.hpp"
#include "tests/logic/support.hpp"
#include "tests/support/seeds.hpp"

namespace railcheck::logic::testing {
namespace {

Result decide(const ir::Model& model, mu::Method method, std::optional<std::uint64_t> max_states = std::nullopt) {
  source::Diagnostics diagnostics;
  const auto decider = mu::formula_decider(model.system, model.formulas.at(0), true, diagnostics, method);
  search::Goals goals;
  decider->request(goals);
  Result result;
  try {
    decider->conclude(search::search(model.system, goals, {.threads = 1, .max_states = max_states}), result);
  } catch (const source::InputError& error) {
    CHECK((error.diagnostic().code == "unbounded-quantifier" || error.diagnostic().code == "undefined-value"));
  }
  if (result.trace) CHECK(eval::replays(model.system, *result.trace));
  return result;
}

/// Returns whether there was a verdict.
bool agrees_with_naive(const naive::Lts& lts, const naive::Formula& formula, Language language) {
  const std::string text = language == Language::aut ? as_aut(lts) : as_mcrl2(lts);
  INFO(text, formula.text);
  source::Diagnostics diagnostics;
  const std::optional<ir::Model> model = load(language, text, {.formulas = {requirement(formula.text)}}, diagnostics);
  REQUIRE_MESSAGE(!diagnostics.has_errors(), messages(diagnostics));
  naive::Valuation valuation{lts};
  const Verdict expected = (formula.meaning(valuation) & 1U) != 0 ? Verdict::holds : Verdict::violated;

  const Result by_game = decide(*model, mu::Method::game);
  for (const mu::Method method : {mu::Method::monitor, mu::Method::sweeps, mu::Method::game}) {
    const Result result = method == mu::Method::game ? by_game : decide(*model, method);
    CHECK((result.verdict == expected || by_game.verdict == Verdict::inconclusive));
    CHECK((result.verdict == expected || result.verdict == Verdict::inconclusive));
    if (by_game.verdict != Verdict::inconclusive) CHECK(result.vacuous == by_game.vacuous);
    if (result.verdict == Verdict::violated) CHECK(!result.explanation.empty());
    if (result.trace && by_game.trace) CHECK(result.trace->steps.size() == by_game.trace->steps.size());
    const Verdict early = decide(*model, method, 2).verdict;
    CHECK((early == expected || early == Verdict::inconclusive));
  }
  return by_game.verdict != Verdict::inconclusive;
}

/// Whether `any` has a positional strategy that wins from `vertex` against every one of `all`. The choices of the side
/// `choosing` are fixed up to `next`.
bool any_wins(const mu::ParityGame& game, mu::Vertex vertex, std::vector<mu::Vertex>& choices, mu::Side choosing,
              mu::Vertex next) {
  if (next < game.moves.size()) {
    if (game.owner[next] != choosing) return any_wins(game, vertex, choices, choosing, next + 1);
    for (const mu::Vertex move : game.moves.successors(next)) {
      choices[next] = move;
      if (any_wins(game, vertex, choices, choosing, next + 1) == wanted_by(choosing)) return wanted_by(choosing);
    }
    return !wanted_by(choosing);
  }
  if (choosing == mu::Side::any) return any_wins(game, vertex, choices, mu::Side::all, 0);
  mu::Priority lowest = mu::no_priority;
  for (mu::Vertex step = 0; step < 2 * game.moves.size(); ++step, vertex = choices[vertex]) {
    if (step >= game.moves.size()) lowest = std::min(lowest, game.priority[vertex]);
  }
  return lowest % 2 == 0;
}

mu::ParityGame random_game(unsigned seed, mu::Vertex size) {
  std::mt19937 random(seed);
  mu::ParityGame game;
  for (mu::Vertex vertex = 0; vertex < size; ++vertex) {
    for (auto moves = 1 + random() % 3; moves > 0; --moves) game.moves.targets.push_back(random() % size);
    game.moves.end_vertex();
    game.owner.push_back(random() % 2 == 0 ? mu::Side::any : mu::Side::all);
    game.priority.push_back(static_cast<mu::Priority>(random() % 6));
  }
  return game;
}

}  // namespace

TEST_CASE("random formulas on random systems agree with the naive evaluator, by every method") {
  unsigned decided = 0;
  for (unsigned seed = 0; seed < test::seed_count(500); ++seed) {
    CAPTURE(seed);
    naive::Generator generator(seed);
    const naive::Lts lts = generator.small_lts();
    const naive::Formula formula = generator.formula(2 + static_cast<int>(seed % 5));
    decided += agrees_with_naive(lts, formula, seed % 3 == 0 ? Language::aut : Language::mcrl2) ? 1 : 0;
  }
  CHECK(decided >= test::seed_count(500) * 98 / 100);
}

TEST_CASE("random formulas agree where sweeps make slow headway") {
  for (unsigned seed = 0; seed < test::seed_count(150); ++seed) {
    CAPTURE(seed);
    naive::Generator generator(seed);
    const naive::Lts lts = generator.backward_lts();
    const naive::Formula inner = generator.formula(3);
    const auto everywhere = [&](naive::Valuation& valuation) {
      return (inner.meaning(valuation) | 1U) == lts.all() ? 1U : 0U;
    };
    agrees_with_naive(lts, {"[b]" + inner.text, everywhere}, Language::aut);
  }
}

TEST_CASE("quantified questions about what a state offers agree with the naive evaluator") {
  unsigned decided = 0;
  for (unsigned seed = 0; seed < test::seed_count(400); ++seed) {
    CAPTURE(seed);
    naive::Generator generator(seed);
    const naive::Lts lts = generator.small_lts(20);
    decided += agrees_with_naive(lts, generator.about_offers(), Language::aut) ? 1 : 0;
  }
  CHECK(decided >= test::seed_count(400) * 98 / 100);
}

TEST_CASE("fixpoints that alternate agree with the naive evaluator") {
  for (unsigned seed = 0; seed < test::seed_count(400); ++seed) {
    CAPTURE(seed);
    naive::Generator generator(seed);
    const naive::Lts lts = generator.small_lts(20);
    agrees_with_naive(lts, generator.alternation(2 + static_cast<int>(seed % 3), seed % 2 == 0), Language::aut);
  }
}

TEST_CASE("alternation that needs a round for each state is decided, however many states there are") {
  // A state is known to have only finitely many `a` ahead once the next one is. The `b` loops hide that from a sweep.
  for (const int length : {5, 16, 17, 18, 40}) {
    for (const bool closed : {false, true}) {
      naive::Lts lts{length, {}};
      for (int state = 0; state < length; ++state) {
        lts.edges.push_back({state, 'b', 0, state});
        if (closed || state + 1 < length) lts.edges.push_back({state, 'a', 0, (state + 1) % length});
      }
      const auto meaning = [&](naive::Valuation&) { return closed ? lts.all() : 0; };
      CHECK(agrees_with_naive(lts, {"nu X . mu Y . (<a>X || <b>Y)", meaning}, Language::aut));
    }
  }
}

TEST_CASE("the parity solver agrees with trying all strategies") {
  for (unsigned seed = 0; seed < test::seed_count(300); ++seed) {
    CAPTURE(seed);
    const mu::ParityGame game = random_game(seed, 2 + seed % 7);
    const mu::ParitySolution solution = solve(game);
    std::vector<mu::Vertex> choices(game.moves.size());
    for (mu::Vertex vertex = 0; vertex < game.moves.size(); ++vertex) {
      CHECK(wanted_by(solution.winner[vertex]) == any_wins(game, vertex, choices, mu::Side::any, 0));
    }
  }
}

TEST_CASE("the verifier accepts the solver's strategies, and no solution with a wrong winner") {
  for (unsigned seed = 0; seed < test::seed_count(300); ++seed) {
    CAPTURE(seed);
    const mu::ParityGame game = random_game(seed, 2 + seed % 80);
    mu::ParitySolution solution = solve(game);
    CHECK(verify(game, solution));
    solution.winner.assign(game.moves.size(), opponent(solution.winner.back()));
    for (mu::Vertex vertex = 0; vertex < game.moves.size(); ++vertex)
      solution.strategy[vertex] = game.moves.successors(vertex)[0];
    CHECK(!verify(game, solution));
  }
}

}  // namespace railcheck::logic::testing
