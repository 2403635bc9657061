#pragma once

#include <iosfwd>

#include "checker/relate/replay/follow.hpp"
#include "checker/report/json.hpp"
#include "checker/report/report.hpp"

namespace railcheck::report {

/// Of kind "scenario". It holds if the script is possible, and has the furthest run as its trace.
Result describe_replay(const ir::System& system, const relate::Script& script, const relate::Replay& replay);

/// The keys `possible`, `steps`, `followed`, and where it stops `stopped_at` and `enabled`.
Json to_json(const relate::Script& script, const relate::Replay& replay);

/// A requirement that the system can, or cannot, follow the script. That it cannot is vacuous if the script has an
/// action that the system lacks.
Result check_scenario(const ir::System& system, const relate::Script& script, bool possible,
                      std::optional<std::uint64_t> max_states = std::nullopt);

/// Writes the trace file of a result that has a trace. Of the run it takes the model, the target and the constants.
void write_trace(std::ostream& out, const Run& run, const Result& result);

}  // namespace railcheck::report
