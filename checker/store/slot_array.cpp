#include "checker/store/slot_array.hpp"

#include <algorithm>
#include <bit>

namespace railcheck::store {
namespace {

constexpr std::size_t slots_in_huge_page = huge_page_bytes / sizeof(Word);
/// While a table is small, room buys speed. From this size on it is kept fuller, and grows in smaller steps.
constexpr std::size_t thrifty_capacity = std::size_t{1} << 25U;
constexpr std::size_t lavish_capacity = std::size_t{1} << 22U;

}  // namespace

SlotArray::SlotArray(unsigned workers, Word hash_bits) : hash_bits_(hash_bits) {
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

void SlotArray::grow(Workers& workers) {
  const std::size_t old_capacity = capacity_;
  PageArray<Word> old;
  old.grow_to(next_capacity());  // First, so that a failure leaves the table as it is.
  std::swap(old, slots_);
  allocate(next_capacity());
  const View larger = view();
  const std::size_t piece = std::min(old_capacity, slots_in_huge_page);
  std::atomic<std::size_t> next{0};
  const auto move_pieces = [&](unsigned /*worker*/) {
    for (std::size_t begin = next.fetch_add(piece); begin < old_capacity; begin = next.fetch_add(piece)) {
      // Closing the gaps first spares the loop below a branch that it could not predict.
      Word* const contents = old.data() + begin;
      std::size_t count = 0;
      for (std::size_t i = 0; i < piece; ++i) {
        const Word content = contents[i];
        contents[count] = content;
        count += content != 0 ? 1 : 0;
      }
      for (std::size_t i = 0; i < count; ++i) {
        std::size_t place = larger.home(contents[i] & hash_bits_);
        while (larger.claim(place, contents[i]) != 0) place = larger.after(place);
      }
      old.release(begin, begin + piece);
    }
  };
  if (old_capacity > piece) {
    workers.run(move_pieces);
  } else {
    move_pieces(0);
  }
}

}  // namespace railcheck::store
