#include "checker/store/key_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace railcheck::store {
namespace {

/// The backlog then takes a fifteenth of the table's memory, and meets each small page of it sixteen times.
constexpr std::size_t slots_for_deferred_key = 32;
/// The processor can remember where all the small pages of a bin are.
constexpr std::size_t slots_in_bin = std::size_t{1} << 19U;
constexpr std::size_t bins_for_worker = 8;
/// Sorting into more would miss the cache itself.
constexpr std::size_t max_bins = 1024;
/// With fewer keys the workers would mostly wait for each other, and with fewer in one worker's bin for the memory.
constexpr std::size_t fewest_settled = 16'384;
constexpr std::size_t fewest_in_bin = 4 * prefetch_distance;

}  // namespace

KeySet::KeySet(unsigned workers) : slots_(workers, ~Word{0}), backlogs_(workers), bins_(workers) {
  recent_.grow_to(workers * recent_count);
}

/// Writes the hashes of the keys that the worker has not met lately, and tells how many.
std::size_t KeySet::sift(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Word* hashes) {
  Word* const recent = &recent_[worker * recent_count];
  // A small search touches only a few pages of it.
  const auto recent_shift = 64 - std::min<std::size_t>(recent_bits, std::bit_width(slots_.capacity() / 8));
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Word hash = scramble(keys[i * stride]);
    hashes[kept] = hash;
    kept += std::size_t{std::exchange(recent[hash >> recent_shift], hash) != hash} | std::size_t{hash == 0};
  }
  return kept;
}

/// Puts the hashes in the table, and tells which and how many were new.
std::size_t KeySet::place(std::span<const Word> hashes, bool* is_new) {
  const SlotArray::View table = slots_.view();
  const auto prefetch = [&](std::size_t i) {
    if (i >= hashes.size()) return;
    // A probe often runs on into the next line.
    const std::size_t home = table.home(hashes[i]);
    prefetch_to_write(table.slots + home);
    prefetch_to_write(table.slots + std::min(home + words_in_line - 1, table.capacity));
  };
  for (std::size_t i = 0; i < prefetch_distance; ++i) prefetch(i);
  std::size_t added = 0;
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    prefetch(i + prefetch_distance);
    is_new[i] = hashes[i] == 0 ? !has_zero_.exchange(true) : table.add(hashes[i]);
    added += static_cast<std::size_t>(is_new[i]);
  }
  return added;
}

std::size_t KeySet::insert(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Word* fresh) {
  const std::size_t sifted = sift(worker, keys, stride, count, fresh);
  std::array<bool, max_batch> is_new;
  slots_.note_added(worker, place({fresh, sifted}, is_new.data()));
  std::size_t added = 0;
  for (std::size_t i = 0; i < sifted; ++i) {
    fresh[added] = unscramble(fresh[i]);
    added += static_cast<std::size_t>(is_new[i]);
  }
  return added;
}

std::size_t KeySet::bin_count() const {
  return std::bit_ceil(
      std::min(std::max(slots_.capacity() / slots_in_bin, bins_for_worker * backlogs_.size()), max_bins));
}

bool KeySet::is_worth_deferring(std::size_t keys) const {
  return std::min(keys, backlog_target()) >= std::max(fewest_settled, fewest_in_bin * bin_count() * backlogs_.size());
}

std::size_t KeySet::backlog_target() const { return slots_.capacity() / slots_for_deferred_key; }

/// Twice a worker's share, as some are quicker than others. Only what is used takes memory.
std::size_t KeySet::backlog_limit() const { return 2 * backlog_target() / backlogs_.size(); }

std::size_t KeySet::backlog_size() const {
  std::size_t size = 0;
  for (const Backlog& backlog : backlogs_) size += backlog.size();
  return size;
}

void KeySet::open_backlog() {
  for (Backlog& backlog : backlogs_) backlog.make_room(backlog_limit() + max_batch);
}

void KeySet::close_backlog() {
  for (Backlog& backlog : backlogs_) backlog.free();
}

void KeySet::defer(unsigned worker, const Word* keys, std::size_t stride, std::size_t count) {
  Backlog& backlog = backlogs_[worker];
  backlog.extend(sift(worker, keys, stride, count, backlog.end()));
  if (backlog.size() > backlog_limit()) must_settle_.store(true, std::memory_order_relaxed);
}

std::size_t KeySet::settle(Workers& workers, Word* fresh) {
  workers.run([&](unsigned worker) { backlogs_[worker].sort(bin_count()); });
  std::vector<std::atomic<std::size_t>> added(backlogs_.size());
  bins_.share_out(bin_count());
  workers.run([&](unsigned worker) {
    std::vector<std::size_t> own(backlogs_.size());
    while (const std::optional<std::size_t> bin = bins_.take(worker)) {
      for (std::size_t i = 0; i < own.size(); ++i) own[i] += place(backlogs_[i].bin(*bin), backlogs_[i].answers(*bin));
    }
    for (std::size_t i = 0; i < own.size(); ++i) added[i] += own[i];
  });
  std::vector<std::size_t> starts{0};
  for (const std::size_t count : added) starts.push_back(starts.back() + count);
  slots_.note_added(0, starts.back());
  workers.run([&](unsigned worker) {
    std::ranges::transform(backlogs_[worker].take_new(), fresh + starts[worker],
                           [](Word hash) { return unscramble(hash); });
  });
  must_settle_ = false;
  return starts.back();
}

}  // namespace railcheck::store
