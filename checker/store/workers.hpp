#pragma once

#include <functional>
#include <memory>

namespace railcheck::store {

/// The threads of one search. None is started until work is shared out.
class Workers {
 public:
  /// 0 is one for each processor.
  explicit Workers(unsigned count);
  ~Workers();

  unsigned count() const { return count_; }
  /// Calls `work` once for each worker's number, side by side, and passes on the first exception.
  void run(const std::function<void(unsigned)>& work);

 private:
  struct Arena;

  unsigned count_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace railcheck::store
