#include "checker/store/slot_array.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "checker/store/stretches.hpp"

namespace railcheck::store {
namespace {

constexpr std::size_t slots_in_huge_page = huge_page_bytes / sizeof(Word);
/// While a table is small, room buys speed. From this size on it is kept fuller, and grows in smaller steps.
constexpr std::size_t thrifty_capacity = std::size_t{1} << 25U;
constexpr std::size_t lavish_capacity = std::size_t{1} << 22U;

/// Moves the full slots to the front, without a branch.
std::span<const Word> close_gaps(std::span<Word> slots) {
  std::size_t count = 0;
  for (const Word content : slots) {
    slots[count] = content;
    count += content != 0 ? 1 : 0;
  }
  return slots.first(count);
}

}  // namespace

SlotArray::SlotArray(unsigned workers, Word hash_bits) : hash_bits_(hash_bits), count_(workers) {
  allocate(std::bit_ceil(4 * max_batch * workers));
}

void SlotArray::allocate(std::size_t capacity) {
  slots_.grow_to(capacity);
  capacity_ = capacity;
  limit_ = capacity < thrifty_capacity ? capacity / 16 * 9 : capacity / 4 * 3;
}

std::size_t SlotArray::next_capacity() const {
  if (capacity_ < lavish_capacity) return std::min(4 * capacity_, lavish_capacity);
  if (capacity_ < thrifty_capacity) return 2 * capacity_;
  return (capacity_ / slots_in_huge_page * 7 / 5) * slots_in_huge_page;
}

/// `taken` is a clear bit for each place from `first_place` on. Finding a free place there takes no branch.
void SlotArray::take_in(std::span<const Word> contents, std::size_t first_place, std::span<Word> taken) const {
  const View table = view();
  const Word hash_bits = hash_bits_;
  for (const Word content : contents) {
    const std::size_t home = table.home(content & hash_bits) - first_place;
    std::size_t word = home / 64;
    Word free = ~taken[word] & ~Word{0} << home % 64;
    while (free == 0) free = ~taken[++word];
    taken[word] |= free & (0 - free);
    table.slots[first_place + 64 * word + static_cast<std::size_t>(std::countr_zero(free))] = content;
  }
}

/// What lies after the first free slot of a piece has its home in that piece. Spread over a larger table it cannot
/// overflow the piece's image, so pieces need no atomic operation. What lies before that slot is put in last.
void SlotArray::grow(Workers& workers) {
  const std::size_t old_capacity = capacity_;
  const std::size_t piece = std::min(old_capacity, slots_in_huge_page);
  const std::size_t piece_count = old_capacity / piece;
  const std::size_t image_words = next_capacity() / piece_count / 64 + 2;
  std::vector<Word> strays;
  for (const Word* begin = slots_.data(); begin != slots_.data() + old_capacity; begin += piece) {
    strays.insert(strays.end(), begin, std::find(begin, begin + piece, 0));
  }
  // All memory first, so that a failure leaves the table as it is.
  std::vector<Word> marks(image_words * (piece_count > 1 ? workers.count() : 1));
  Stretches pieces(workers.count());
  PageArray<Word> old;
  old.grow_to(next_capacity());
  std::swap(old, slots_);
  allocate(next_capacity());
  // Two workers that touched one huge page at the same time would both clear one.
  pieces.share_out(piece_count);
  const auto move_pieces = [&](unsigned worker) {
    const std::span<Word> taken(&marks[worker * image_words], image_words);
    while (const std::optional<std::size_t> next = pieces.take(worker)) {
      const std::size_t index = *next;
      Word* const begin = old.data() + index * piece;
      std::fill(taken.begin(), taken.end(), 0);
      take_in(close_gaps({std::find(begin, begin + piece, 0), begin + piece}), index * capacity_ / piece_count, taken);
      old.release(index * piece, (index + 1) * piece);
    }
  };
  piece_count > 1 ? workers.run(move_pieces) : move_pieces(0);
  const View larger = view();
  for (const Word stray : strays) {
    std::size_t place = larger.home(stray & hash_bits_);
    while (larger.claim(place, stray) != 0) place = larger.after(place);
  }
}

}  // namespace railcheck::store
