#pragma once

#include "checker/eval/interpreter.hpp"
#include "checker/relate/replay/script.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {

/// How many pairs of a state and a place in the trace a replay visits, unless it is given another limit.
inline constexpr std::uint64_t default_replay_states = 2'000'000;

struct Replay {
  enum class Outcome {
    possible,
    /// Entry number `followed` is enabled on no branch.
    blocked,
    /// Every entry is possible, but no branch then has the deadlock or ERROR that the script ends in.
    other_end,
    /// The loop can be taken, but not for ever.
    loop_ends,
    cut_short,
  };

  Outcome outcome = Outcome::cut_short;
  source::StopReason stop = source::StopReason::none;
  /// How many entries the furthest branch took, each counted once.
  std::size_t followed = 0;
  /// Where it is blocked or ends otherwise: what some branch can show next, in alphabetical order.
  std::vector<std::string> enabled;
  /// A shortest run that gets as far.
  eval::Trace run;
  std::uint64_t states = 0;
};

/// Follows every branch on the reference interpreter. Hidden steps may come anywhere; an entry `tau`, or the name of a
/// hidden action, asks for one.
Replay follow(const ir::System& system, const Script& script, std::uint64_t max_states = default_replay_states);

/// The first entry with an action that the system cannot do by construction, and a sentence that says why.
std::optional<source::Diagnostic> find_foreign_action(const ir::System& system, const Script& script);

}  // namespace railcheck::relate
