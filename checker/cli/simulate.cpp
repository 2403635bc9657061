#include <istream>
#include <ostream>

#include "checker/cli/commands.hpp"
#include "checker/cli/decide.hpp"
#include "checker/cli/replay.hpp"
#include "checker/cli/simulator.hpp"
#include "checker/report/formats.hpp"
#include "checker/report/replay.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {
namespace {

void start_after_trace(const ir::System& system, const relate::Script& script, Simulator& simulator) {
  const relate::Replay replay = relate::follow(system, script);
  if (replay.outcome == relate::Replay::Outcome::cut_short) throw source::Stopped(replay.stop);
  if (replay.outcome == relate::Replay::Outcome::blocked) {
    const report::Result result = report::describe_replay(system, script, replay);
    throw source::InputError("trace-not-possible", result.span, report::joined(result.explanation, " "));
  }
  simulator.take_all(replay.run);
}

/// A person can try again after a mistake. In a pipe it is an error, though the other lines are still carried out.
void converse(Session& session, Simulator& simulator) {
  const bool prompts = session.interactive() && !session.wants_json();
  if (prompts) session.out() << "Type a number or an action, or `help`.\n";
  std::string line;
  for (std::size_t number = 1;; ++number) {
    if (prompts) session.out() << "> ";
    session.out().flush();
    if (!std::getline(session.in(), line)) break;
    source::stop_point();
    try {
      if (!simulator.execute(line)) return;
    } catch (const source::InputError& error) {
      source::Diagnostic diagnostic = error.diagnostic();
      if (prompts) {
        report::print_diagnostic(session.out(), diagnostic, session.style());
        continue;
      }
      diagnostic.message = "line " + std::to_string(number) + " of the input: " + diagnostic.message;
      session.diagnostics().add(std::move(diagnostic));
      session.show_diagnostics();
    }
  }
  if (prompts) session.out() << '\n';
}

report::Json simulation_json(const ir::Model& model, const Simulator& simulator, std::uint64_t seed) {
  report::Json json = report::Json::object();
  json.set("model", model.file->path()).set("target", model.target).set("seed", seed);
  json.set("status", simulator.status()).set("enabled", simulator.enabled_actions());
  json.merge(report::to_json(simulator.trace()));
  return json;
}

Status run_simulate(Session& session) {
  const Arguments& arguments = session.arguments();
  const std::uint64_t seed = arguments.count("--seed").value_or(0);
  const auto random_steps = arguments.count("--random", 0, max_simulated_steps);
  ModelRequest request = model_request(arguments, arguments.text("MODEL"));
  std::optional<relate::Script> script;
  if (arguments.has("--trace")) script = read_trace(session, arguments.text("--trace"));
  if (script) adopt_origin(session, *script, request);
  const ir::Model model = load_model(session, request);

  std::ostream silent(nullptr);
  std::ostream& out = session.wants_json() ? silent : session.out();
  const report::Run origin = origin_of(model, request);
  out << session.style().strong(report::title(origin)) << '\n';
  Simulator simulator(model.system, origin, seed, out, session.style());
  if (script) start_after_trace(model.system, *script, simulator);
  source::StopReason stop = source::StopReason::none;
  try {
    stop = until_stopped([&] {
      if (random_steps) simulator.walk(*random_steps);
      simulator.show_choices();
      if (!random_steps) converse(session, simulator);
    });
  } catch (const source::InputError& error) {
    session.diagnostics().add(error.diagnostic());
  }

  const source::StopShield shield;
  if (arguments.has("--save-trace")) simulator.save(arguments.text("--save-trace"));
  if (stop != source::StopReason::none) {
    session.diagnostics().warning("cut-short", {},
                                  "the simulation was cut short (" + std::string(report::name_of(stop)) + ')');
  }
  session.show_diagnostics();
  if (session.wants_json()) session.print_json(simulation_json(model, simulator, seed));
  if (session.diagnostics().has_errors()) return Status::bad_input;
  return stop == source::StopReason::none ? Status::ok : Status::inconclusive;
}

}  // namespace

Command simulate_command() {
  const OptionGroup simulation{
      "Simulation",
      {{.name = "MODEL", .help = "an FSP, mCRL2 or .aut file", .role = Role::input, .required = true},
       {"--trace", "FILE", "start where this trace ends", {}, Role::input},
       {"--random", "STEPS", "take this many steps at random, and read no commands"},
       {"--seed", "N", "the seed of random steps (default: 0)"},
       {"--save-trace", "FILE", "write the steps at the end, for `replay`", {}, Role::output}}};
  return {"simulate",
          "Step through a model by hand, from a pipe or at random",
          {simulation, model_options(), limit_options()},
          {{"simulate line.lts", "choose each step; `help` lists the commands"},
           {"simulate line.lts --trace collision.trace", "look around at the end of a counterexample"},
           {"simulate line.lts --random 50 --seed 7 --save-trace walk.trace", "save a random run"}},
          run_simulate,
          true};
}

}  // namespace railcheck::cli
