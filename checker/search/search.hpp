#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checker/eval/interpreter.hpp"
#include "checker/search/graph.hpp"
#include "checker/search/options.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::search {

/// A nondeterministic automaton that reads the labels of every run. Monitors ride along as one bit for each of their
/// states, so they add no states to the search, and several cost little more than one.
struct Monitor {
  std::uint32_t state_count = 0;
  std::vector<std::uint32_t> initial;
  /// The search looks for a run that reaches one of these.
  std::vector<std::uint32_t> violating;
  /// Asked once for each state and distinct label, by one thread at a time. It may throw source::InputError.
  std::function<std::vector<std::uint32_t>(std::uint32_t, const ir::Label&)> next;
};

/// What to look for. The search stops as soon as all of it is found.
struct Goals {
  bool deadlock = false;
  std::vector<ir::FaultId> faults;
  /// Conditions over slots. The search looks for a state, other than ERROR, where one is false.
  std::vector<ir::Expr> invariants;
  std::vector<Monitor> monitors;
  /// Visit every state, with no reduction, whatever is found.
  bool exhaustive = false;
  /// Keep the transitions. The search then goes on until `graph_suffices` or the end.
  bool graph = false;
  /// Shown the partial graph each time that it has grown severalfold. May be empty.
  std::function<bool(const Graph&)> graph_suffices;
};

struct MonitorOutcome {
  std::optional<eval::Trace> violation;
  /// For each state of the monitor, whether some run reached it.
  std::vector<bool> reached;
};

/// A state in which the model's own data could not be evaluated.
struct Failure {
  source::Diagnostic diagnostic;
  eval::Trace trace;
};

struct Statistics {
  /// Nothing that matters to the goals is unexplored. Only then does a goal that was not found not exist.
  bool complete = false;
  /// The limit that cut the search short. An incomplete search without one found all its goals, or failed.
  source::StopReason stop = source::StopReason::none;
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  /// No run of up to this many steps is unexplored.
  std::uint64_t depth = 0;
  double seconds = 0;
  /// Partial-order reduction left states out, so the counts are not the model's, and neither is `fired`.
  bool reduced = false;
  bool native_code = false;
  /// Whether traces are shortest ones.
  bool shortest = true;
  /// After a limit: the slots whose values were still growing.
  std::vector<ir::SlotId> growing;
};

/// Each trace was replayed on the reference interpreter, and is the same for any number of threads.
struct Outcome {
  Statistics statistics;
  std::optional<eval::Trace> deadlock;
  /// These three follow the order of the goals.
  std::vector<std::optional<eval::Trace>> faults;
  std::vector<std::optional<eval::Trace>> invariants;
  std::vector<MonitorOutcome> monitors;
  /// For each rule, whether it gave a transition.
  std::vector<bool> fired;
  std::optional<Graph> graph;
  std::optional<Failure> failure;
};

/// Explores the system once for all goals. A stop request or a limit ends it with what was found so far.
Outcome search(const ir::System& system, const Goals& goals, const Options& options);

/// The whole state space. Throws source::Stopped at a limit, and source::InputError for a Failure.
Graph explore_graph(const ir::System& system, const Options& options);

}  // namespace railcheck::search
