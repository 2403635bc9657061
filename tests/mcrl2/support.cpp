#include "tests/mcrl2/support.hpp"

#include <unordered_set>

#include "checker/eval/interpreter.hpp"
#include "frontend/ir/evaluate.hpp"
#include "frontend/ir/print.hpp"
#include "frontend/mcrl2/load.hpp"
#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/mcrl2/types/declarations.hpp"

namespace railcheck::mcrl2_test {
namespace {

void throw_first_error(const source::Diagnostics& diagnostics) {
  for (const source::Diagnostic& found : diagnostics.all()) {
    if (found.severity == source::Severity::error) throw source::InputError(found.code, found.span, found.message);
  }
}

void add_runs(const ir::System& system, const ir::State& state, const std::string& so_far, std::size_t depth,
              std::set<std::string>& into) {
  const std::vector<eval::Step> steps = depth == 0 ? std::vector<eval::Step>{} : eval::successors(system, state);
  if (steps.empty()) into.insert(so_far);
  for (const eval::Step& step : steps) {
    add_runs(system, step.target, so_far + (so_far.empty() ? "" : " ") + ir::to_string(step.label, system.actions),
             depth - 1, into);
  }
}

}  // namespace

ir::Model model_of(const std::string& text, const ir::LoadOptions& options) {
  source::Diagnostics diagnostics;
  std::optional<ir::Model> model = mcrl2::load(source::make_file("test.mcrl2", text), options, diagnostics);
  throw_first_error(diagnostics);
  return std::move(*model);
}

std::string diagnostics_of(const std::string& text, const ir::LoadOptions& options) {
  source::Diagnostics diagnostics;
  mcrl2::load(source::make_file("test.mcrl2", text), options, diagnostics);
  std::string all;
  for (const source::Diagnostic& found : diagnostics.all()) {
    all += (all.empty() ? "" : "\n") + std::to_string(found.span.position().line) + ": " + found.code + ": " +
           found.message;
  }
  return all;
}

std::string value_of(const std::string& expression, const std::string& declarations) {
  source::Diagnostics diagnostics;
  mcrl2::Declarations scope(std::make_shared<ir::Signature>());
  scope.add(mcrl2::syntax::parse_specification(source::make_file("data.mcrl2", declarations), diagnostics),
            diagnostics);
  throw_first_error(diagnostics);
  source::Span input{source::make_file("expression", expression), 0, static_cast<std::uint32_t>(expression.size())};
  const ir::Expr expr = scope.data(mcrl2::syntax::parse_data(input), {});
  mcrl2::syntax::expect_end(input);
  return ir::to_string(ir::evaluate(expr), expr->sort);
}

std::set<std::string> runs_of(const ir::System& system, std::size_t depth) {
  std::set<std::string> all;
  add_runs(system, eval::initial_state(system), "", depth, all);
  return all;
}

std::string runs(const std::string& text, std::size_t depth) {
  std::string all;
  for (const std::string& run : runs_of(model_of(text).system, depth)) all += (all.empty() ? "" : "; ") + run;
  return all;
}

std::vector<ir::State> reachable_states(const ir::System& system) {
  std::vector<ir::State> states{eval::initial_state(system)};
  std::unordered_set<ir::State, ir::StateHash> seen(states.begin(), states.end());
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (const eval::Step& step : eval::successors(system, states[i])) {
      if (seen.insert(step.target).second) states.push_back(step.target);
    }
  }
  return states;
}

}  // namespace railcheck::mcrl2_test
