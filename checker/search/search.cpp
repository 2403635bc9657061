#include "checker/search/search.hpp"

#include <new>

#include "checker/search/breadth_first.hpp"
#include "checker/search/depth_first.hpp"
#include "checker/search/race.hpp"

namespace railcheck::search {
namespace {

/// Nothing if the model is too large for the interpreter's budget.
std::optional<Outcome> try_interpreted(Setting& setting, const eval::Program& program) {
  try {
    BreadthFirst search(setting, program, true);
    while (search.states_before(search.depth() + 1) <= setting.options.interpreter_budget) {
      if (!search.advance()) return search.conclude();
    }
  } catch (const Outgrown&) {
    // Its values are a sample all the same.
  }
  return std::nullopt;
}

Outcome run_compiled(Setting& setting, const eval::Program& program) {
  if (setting.options.strategy != Strategy::breadth_first && !setting.goals.graph)
    return search_depth_first(setting, program);
  if (setting.options.reduction && can_reduce(program, setting.goals)) return race_with_reduction(setting, program);
  // A failure is rare, so a search with no other use for traces keeps nothing for them, and runs again if need be.
  for (bool keeps_levels = Sightings(setting.system, setting.goals).has_goal();; keeps_levels = true) {
    BreadthFirst search(setting, program, keeps_levels);
    while (search.advance()) continue;
    if (!search.lacks_trace()) return search.conclude();
  }
}

Outcome run_tiers(Setting& setting) {
  const Goals& goals = setting.goals;
  eval::Compiler compiler(setting.system, goals.invariants, goals.graph || !goals.monitors.empty(),
                          setting.options.native_code);
  {
    const auto program = compiler.interpreted();
    if (auto outcome = try_interpreted(setting, *program)) return std::move(*outcome);
    compiler.learn_values(*program);
  }
  while (true) {
    const auto program = compiler.compiled();
    try {
      Outcome outcome = run_compiled(setting, *program);
      outcome.statistics.native_code = program->native.function != nullptr;
      return outcome;
    } catch (const Outgrown& outgrown) {
      compiler.learn(outgrown.misfit, outgrown.seen);
    }
  }
}

/// For a stop that comes while no exploration is under way.
Outcome stopped_outcome(const Setting& setting, source::StopReason reason) {
  Outcome outcome = empty_outcome(setting.system, setting.goals);
  outcome.statistics.stop = reason;
  outcome.statistics.states = 1;
  if (setting.goals.graph) {
    outcome.graph = Graph{
        {.first_edge = {0, 0}}, 0, [initial = eval::initial_state(setting.system)](ir::StateId) { return initial; }};
  }
  return outcome;
}

}  // namespace

Outcome search(const ir::System& system, const Goals& goals, const Options& options) {
  Setting setting{system, goals, options, store::Workers(options.threads)};
  Outcome outcome;
  try {
    outcome = run_tiers(setting);
  } catch (const source::Stopped& stopped) {
    outcome = stopped_outcome(setting, stopped.reason());
  } catch (const std::bad_alloc&) {
    outcome = stopped_outcome(setting, source::StopReason::max_memory);
  }
  setting.restore_traces(outcome);
  outcome.statistics.seconds = setting.seconds();
  return outcome;
}

Graph explore_graph(const ir::System& system, const Options& options) {
  Outcome outcome = search(system, {.exhaustive = true, .graph = true}, options);
  if (outcome.failure) {
    const source::Diagnostic& cause = outcome.failure->diagnostic;
    throw source::InputError(cause.code, cause.span, cause.message);
  }
  if (!outcome.statistics.complete) throw source::Stopped(outcome.statistics.stop);
  return std::move(*outcome.graph);
}

}  // namespace railcheck::search
