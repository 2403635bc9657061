#pragma once

#include <optional>
#include <vector>

#include "frontend/ir/system.hpp"

/// The reference interpreter. It defines what a System means; every faster path is tested against it.
/// A needed value that is undefined, a sum without a bound and an equation without an end throw source::InputError.
namespace railcheck::eval {

struct Step {
  ir::RuleId rule = 0;
  ir::Label label;
  ir::Label hidden;
  ir::State target;
};

/// A run from the initial state.
struct Trace {
  std::vector<Step> steps;
  /// For an infinite run: the steps from this one on repeat, and the last returns to the state before it.
  std::optional<std::size_t> loop_start;
};

ir::State initial_state(const ir::System& system);

/// Appends the steps that one rule allows.
void append_steps(const ir::System& system, ir::RuleId rule, const ir::State& state, std::vector<Step>& steps);

/// In the order of the rules.
std::vector<Step> successors(const ir::System& system, const ir::State& state);

/// The value of a condition over slots, in a state other than ERROR.
bool holds(const ir::Expr& condition, const ir::State& state);

/// No step is possible, and the state is neither ERROR nor a proper end.
bool is_deadlock(const ir::System& system, const ir::State& state);

/// The state after the first `steps` steps.
ir::State state_after(const ir::System& system, const Trace& trace, std::size_t steps);

/// Whether the system can take each step in turn, and the loop, if any, closes.
bool replays(const ir::System& system, const Trace& trace);

}  // namespace railcheck::eval
