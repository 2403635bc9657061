#pragma once

#include <span>

#include "checker/store/slot_array.hpp"

namespace railcheck::store {

/// An exact, concurrent set of words. It stores each one scrambled, and nothing else.
class KeySet {
 public:
  explicit KeySet(unsigned workers) : slots_(workers, ~Word{0}) { recent_.grow_to(workers * recent_count); }

  /// Inserts up to `max_batch` keys, `stride` words apart. Writes those that were new to `fresh`, and tells how many.
  std::size_t insert(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Word* fresh);

  SlotArray& slots() { return slots_; }

 private:
  static constexpr unsigned recent_bits = 15;
  static constexpr std::size_t recent_count = std::size_t{1} << recent_bits;

  SlotArray slots_;
  /// For each worker, keys that it inserted lately. Most repeats are of those, and then cost no cache miss.
  PageArray<Word> recent_;
  /// The key 0 scrambles to the mark of a free slot.
  std::atomic<bool> has_zero_{false};
};

}  // namespace railcheck::store
