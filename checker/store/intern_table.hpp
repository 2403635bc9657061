#pragma once

#include <vector>

#include "checker/store/slot_array.hpp"

namespace railcheck::store {

using Id = std::uint32_t;

/// An exact, concurrent numbering of keys that are `width` words long. Ids are nearly dense, and stay as it grows.
class InternTable {
 public:
  InternTable(std::size_t width, unsigned workers);

  /// Gives the ids of up to `max_batch` keys, `stride` words apart. Tells how many were new, and if `fresh` is not null
  /// writes their ids there.
  std::size_t intern(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Id* ids, Word* fresh);

  const Word* key(Id id) const { return keys_.data() + id * width_; }
  /// All ids are below this until the table grows.
  std::size_t id_limit() const;

  SlotArray& slots() { return slots_; }
  /// Call it when the slots have grown. Throws std::bad_alloc if the ids would run out.
  void make_room_for_keys();

 private:
  /// Each worker takes its ids in blocks, so that new keys contend for nothing.
  struct alignas(64) Block {
    Id next = 0;
    Id end = 0;
  };

  template <bool one_word>
  std::size_t intern_keys(Block& block, const Word* keys, std::size_t stride, std::size_t count, Id* ids, Word* fresh);

  /// A slot has half of the key's hash above the id plus one.
  SlotArray slots_;
  std::size_t width_;
  PageArray<Word> keys_;
  std::vector<Block> blocks_;
  alignas(64) std::atomic<Id> next_block_{0};
};

}  // namespace railcheck::store
