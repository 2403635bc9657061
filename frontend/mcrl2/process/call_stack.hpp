#pragma once

#include "frontend/mcrl2/process/thread.hpp"

namespace railcheck::mcrl2 {

/// Keeps the frames that wait for a call to end in a list of records, with a constructor for each place to return to.
class CallStack {
 public:
  CallStack(const Process& start, ir::Signature& signature);

  ir::Sort sort() const { return sort_; }
  /// Moves all but the first thing to do from a settled thread onto `stack`.
  ir::Expr push(Thread& thread, ir::Expr stack) const;

  struct Return {
    ir::Expr guard;
    /// Empty if the stack was.
    Thread thread;
    ir::Expr stack;
  };
  std::vector<Return> pop(const ir::Expr& stack) const;

 private:
  std::vector<const Process*> continuations_;
  std::map<const Process*, std::uint32_t> constructor_of_;
  ir::Sort sort_ = nullptr;
};

}  // namespace railcheck::mcrl2
