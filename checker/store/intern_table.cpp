#include "checker/store/intern_table.hpp"

#include <algorithm>
#include <array>
#include <new>

namespace railcheck::store {
namespace {

constexpr Word high_half = ~Word{0} << 32U;
constexpr Id ids_in_block = 256;

}  // namespace

InternTable::InternTable(std::size_t width, unsigned workers)
    : slots_(workers, high_half), width_(width), blocks_(workers) {
  make_room_for_keys();
}

std::size_t InternTable::id_limit() const { return slots_.capacity() + blocks_.size() * ids_in_block; }

void InternTable::make_room_for_keys() {
  if (id_limit() >= UINT32_MAX) throw std::bad_alloc();
  keys_.grow_to(id_limit() * width_);
}

std::size_t InternTable::intern(unsigned worker, const Word* keys, std::size_t stride, std::size_t count, Id* ids,
                                Word* fresh) {
  const std::size_t added = width_ == 1 ? intern_keys<true>(blocks_[worker], keys, stride, count, ids, fresh)
                                        : intern_keys<false>(blocks_[worker], keys, stride, count, ids, fresh);
  slots_.note_added(worker, added);
  return added;
}

template <bool one_word>
std::size_t InternTable::intern_keys(Block& block, const Word* keys, std::size_t stride, std::size_t count, Id* ids,
                                     Word* fresh) {
  const SlotArray::View table = slots_.view();
  const std::size_t width = one_word ? 1 : width_;
  Word* const stored = keys_.data();
  std::array<Word, max_batch> hashes;
  std::array<std::size_t, max_batch + prefetch_distance> places;
  for (std::size_t i = 0; i < count; ++i) {
    Word hash = 0;
    for (std::size_t word = 0; word < width; ++word)
      hash = scramble((hash >> 29U | hash << 35U) ^ keys[i * stride + word]);
    hashes[i] = hash & high_half;
    places[i] = table.home(hashes[i]);
  }
  std::fill_n(places.begin() + static_cast<std::ptrdiff_t>(count), prefetch_distance, 0);
  for (std::size_t i = 0; i < prefetch_distance; ++i) table.prefetch(places[i]);
  std::size_t added = 0;
  for (std::size_t i = 0; i < count; ++i) {
    table.prefetch(places[i + prefetch_distance]);
    const Word* const key = keys + i * stride;
    for (std::size_t place = places[i];; place = table.after(place)) {
      Word found = table.read(place);
      if (found == 0) {
        if (block.next == block.end) block.end = (block.next = next_block_.fetch_add(ids_in_block)) + ids_in_block;
        std::copy_n(key, width, stored + block.next * width);
        found = table.claim(place, hashes[i] | (block.next + 1));
        if (found == 0) {
          if (fresh != nullptr) fresh[added] = block.next;
          ++added;
          ids[i] = block.next++;
          break;
        }
      }
      ids[i] = static_cast<Id>(found) - 1;
      if ((found & high_half) != hashes[i]) continue;
      const Word* const candidate = stored + ids[i] * width;
      if (one_word ? *candidate == *key : std::equal(key, key + width, candidate)) break;
    }
  }
  return added;
}

}  // namespace railcheck::store
