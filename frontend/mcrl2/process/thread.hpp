#pragma once

#include "frontend/ir/rewrite.hpp"
#include "frontend/mcrl2/process/move.hpp"

/// The operational rules of mCRL2, on states whose data is symbolic.
namespace railcheck::mcrl2 {

struct Frame;
/// What a process has left to do, last thing first. Empty once it has ended.
using Thread = std::vector<Frame>;

struct Frame {
  const Process* process = nullptr;
  /// One for each of `process->free`, unless it has branches.
  ExprList values;
  /// Of a parallel composition or an operator such as `allow` that is under way.
  std::vector<Thread> branches;
};

/// Where in the text a step comes from.
struct Origin {
  std::vector<const Process*> actions;
  /// The innermost condition without an alternative, or else the innermost one.
  const Process* condition = nullptr;
};

struct Step {
  Move move;
  Thread next;
  Origin origin;
};

struct Steps {
  std::vector<Step> possible;
  /// Conditions without an alternative that are certainly false.
  std::vector<const Process*> closed;
};

/// `expr` with these values for its variables, and what is constant evaluated.
ir::Expr instantiate(const ir::Expr& expr, const ir::Substitution& values);
Frame make_frame(const Process& process, const ir::Substitution& values);
ir::Substitution values_in(const Frame& frame);
/// The callee's parameters, for a call where variables have these values.
ir::Substitution arguments_of(const Process& call, const ir::Substitution& values);

/// Enters the calls and compositions that come first, and drops what can never be reached, so that one state has one
/// form.
void settle(Thread& thread);

/// Of a settled thread. `filter` only spares combinations of parallel steps.
Steps steps_of(const Thread& thread, const Composer& composer, const Filter& filter);

}  // namespace railcheck::mcrl2
