#include "checker/store/backlog.hpp"

#include <bit>
#include <numeric>
#include <utility>

namespace railcheck::store {
namespace {

// There are too many bins for the processor to foresee what each will need next.
constexpr std::size_t hashes_ahead = 2 * words_in_line;
constexpr std::size_t answers_ahead = line_bytes;

}  // namespace

void Backlog::make_room(std::size_t hashes) {
  hashes_.grow_to(hashes);
  sorted_.grow_to(hashes + hashes_ahead);
  is_new_.grow_to(hashes + answers_ahead);
}

void Backlog::sort(std::size_t bin_count) {
  const int shift = bin_shift_ = 64 - std::countr_zero(bin_count);
  const std::span<const Word> hashes(hashes_.data(), size_);
  starts_.assign(bin_count + 1, 0);
  for (const Word hash : hashes) ++starts_[(hash >> shift) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::size_t> cursors = starts_;
  Word* const sorted = sorted_.data();
  for (const Word hash : hashes) {
    Word* const place = sorted + cursors[hash >> shift]++;
    prefetch_to_write(place + hashes_ahead);
    *place = hash;
  }
}

std::span<Word> Backlog::take_new() {
  const int shift = bin_shift_;
  const std::span<Word> hashes(hashes_.data(), std::exchange(size_, 0));
  std::size_t* const cursors = starts_.data();
  const bool* const is_new = is_new_.data();
  std::size_t count = 0;
  for (const Word hash : hashes) {
    const bool* const answer = is_new + cursors[hash >> shift]++;
    prefetch_to_read(answer + answers_ahead);
    hashes[count] = hash;
    count += static_cast<std::size_t>(*answer);
  }
  return hashes.first(count);
}

}  // namespace railcheck::store
