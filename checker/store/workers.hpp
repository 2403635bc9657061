#pragma once

#include <functional>
#include <optional>

#include "checker/store/arena.hpp"

namespace railcheck::store {

/// The threads of one search. None is started until work is shared out.
class Workers {
 public:
  /// 0 is one for each processor.
  explicit Workers(unsigned count);

  unsigned count() const { return count_; }
  /// Calls `work` once for each worker's number, side by side, and passes on the first exception.
  void run(const std::function<void(unsigned)>& work);

 private:
  unsigned count_;
  std::optional<Arena> arena_;
};

}  // namespace railcheck::store
