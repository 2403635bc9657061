#pragma once

#include <span>

#include "checker/store/backlog.hpp"
#include "checker/store/stretches.hpp"

namespace railcheck::store {

/// An exact, concurrent set of words. It stores each one scrambled, and nothing else.
///
/// In a large table, finding a page costs more than reading it, and so does a line that another processor has written.
/// So keys can be deferred, and many then settled in the order of their places, each part of the table by one worker.
class KeySet {
 public:
  explicit KeySet(unsigned workers);

  /// Inserts up to `max_batch` keys, `stride` words apart. Writes those that were new to `fresh`, and tells how many.
  std::size_t insert(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Word* fresh);

  /// Whether settling this many keys at once is quicker than inserting them as they come.
  bool is_worth_deferring(std::size_t keys) const;
  /// How many keys to settle at once, and the most that can wait. Both grow with the table.
  std::size_t backlog_target() const;
  std::size_t backlog_capacity() const { return backlogs_.size() * (backlog_limit() + max_batch); }
  std::size_t backlog_size() const;
  /// Nothing may be waiting for these two. `defer` needs a backlog opened since the table last grew.
  void open_backlog();
  void close_backlog();
  /// Like `insert`, but the keys wait. Not while the set is crowded or `must_settle`.
  void defer(unsigned worker, const Word* keys, std::size_t stride, std::size_t count);
  bool must_settle() const { return must_settle_.load(std::memory_order_relaxed); }
  /// Inserts all that waits. Writes the new keys to `fresh`, as one thread would that inserted each worker's in turn,
  /// and tells how many.
  std::size_t settle(Workers& workers, Word* fresh);

  SlotArray& slots() { return slots_; }

 private:
  static constexpr unsigned recent_bits = 15;
  static constexpr std::size_t recent_count = std::size_t{1} << recent_bits;

  std::size_t backlog_limit() const;
  std::size_t bin_count() const;
  std::size_t sift(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Word* hashes);
  std::size_t place(std::span<const Word> hashes, bool* is_new);

  SlotArray slots_;
  /// For each worker, keys that it inserted lately. Most repeats are of those, and then cost no cache miss.
  PageArray<Word> recent_;
  std::vector<Backlog> backlogs_;
  Stretches bins_;
  std::atomic<bool> must_settle_{false};
  /// The key 0 scrambles to the mark of a free slot.
  std::atomic<bool> has_zero_{false};
};

}  // namespace railcheck::store
