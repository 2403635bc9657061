#pragma once

#include <atomic>
#include <cstdint>
#include <span>

#include "checker/store/pages.hpp"
#include "checker/store/prefetch.hpp"
#include "checker/store/tally.hpp"
#include "checker/store/workers.hpp"

namespace railcheck::store {

using Word = std::uint64_t;

/// The most keys that one call may insert. A table keeps room for that many from each worker, so it needs to grow only
/// while all of them stand still, and no insertion ever takes a lock.
inline constexpr std::size_t max_batch = 512;
inline constexpr std::size_t words_in_line = line_bytes / sizeof(Word);
/// How many keys ahead an insertion prefetches.
inline constexpr std::size_t prefetch_distance = 24;

/// A bijection that spreads every bit over the high half.
constexpr Word scramble(Word word) {
  word *= 0x9E3779B97F4A7C15ULL;
  return (word ^ (word >> 32U)) * 0xD6E8FEB86659FD93ULL;
}

constexpr Word unscramble(Word word) {
  word *= 0xCFEE444D8B59A89BULL;
  return (word ^ (word >> 32U)) * 0xF1DE83E19937733DULL;
}

static_assert(unscramble(scramble(0xFEDCBA9876543211ULL)) == 0xFEDCBA9876543211ULL);

/// The slots of a hash table with linear probing, 0 for a free one. A slot's high bits give its place, so the slots
/// are in order: growing is one pass that gives the old pages back as it fills the new, and the peak is the new size.
class SlotArray {
 public:
  /// `hash_bits` has the bits of a slot that give its place.
  SlotArray(unsigned workers, Word hash_bits);

  /// For a loop to keep in registers.
  struct View {
    Word* slots;
    std::size_t capacity;

    std::size_t home(Word hash) const {
      __extension__ using Wide = unsigned __int128;
      return static_cast<std::size_t>(static_cast<Wide>(hash) * capacity >> 64U);
    }
    std::size_t after(std::size_t place) const { return place + 1 == capacity ? 0 : place + 1; }
    void prefetch(std::size_t place) const { prefetch_to_read(slots + place); }
    Word read(std::size_t place) const { return std::atomic_ref(slots[place]).load(std::memory_order_acquire); }
    /// Fills a free slot. Gives 0, or what another thread put there first.
    Word claim(std::size_t place, Word content) const {
      Word found = 0;
      std::atomic_ref(slots[place]).compare_exchange_strong(found, content, std::memory_order_acq_rel);
      return found;
    }
    /// For slots that hold a whole hash. False if it was there already.
    bool add(Word hash) const {
      for (std::size_t place = home(hash);; place = after(place)) {
        Word found = read(place);
        if (found == 0) found = claim(place, hash);
        if (found == 0) return true;
        if (found == hash) return false;
      }
    }
  };

  View view() const { return {slots_.data(), capacity_}; }
  std::size_t capacity() const { return capacity_; }
  const Tally& count() const { return count_; }
  void note_added(unsigned worker, std::size_t added) { count_.add(worker, added); }

  /// No batch may start until it has grown.
  bool crowded() const { return count_.exceeds(limit_); }
  std::size_t growth_bytes() const { return (next_capacity() - capacity_) * sizeof(Word); }
  void grow(Workers& workers);
  void discard() { slots_ = {}; }

 private:
  std::size_t next_capacity() const;
  void allocate(std::size_t capacity);
  void take_in(std::span<const Word> contents, std::size_t first_place, std::span<Word> taken) const;

  PageArray<Word> slots_;
  std::size_t capacity_ = 0;
  std::size_t limit_ = 0;
  Word hash_bits_;
  Tally count_;
};

}  // namespace railcheck::store
