#pragma once

#include <memory>

namespace railcheck::store {

/// The project's one use of TBB.
class Arena {
 public:
  using Task = void (*)(void* job, unsigned number) noexcept;

  static unsigned processor_count();

  explicit Arena(unsigned threads);
  ~Arena();

  /// Runs the task once for each thread's number, number 0 on the caller's thread, and waits for all.
  void run(Task task, void* job);

 private:
  struct Parts;

  unsigned threads_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace railcheck::store
