#include "checker/store/key_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace railcheck::store {

std::size_t KeySet::insert(unsigned worker, const Word* keys, std::size_t stride, std::size_t offered, Word* fresh) {
  const SlotArray::View table = slots_.view();
  std::array<Word, max_batch> hashes;
  std::array<std::size_t, max_batch + prefetch_distance> places;
  Word* const recent = &recent_[worker * recent_count];
  // A small search touches only a few pages of it.
  const auto recent_shift = 64 - std::min<std::size_t>(recent_bits, std::bit_width(table.capacity / 8));
  std::size_t count = 0;
  for (std::size_t i = 0; i < offered; ++i) {
    const Word hash = scramble(keys[i * stride]);
    hashes[count] = hash;
    fresh[count] = keys[i * stride];
    places[count] = table.home(hash);
    count += std::size_t{std::exchange(recent[hash >> recent_shift], hash) != hash} | std::size_t{hash == 0};
  }
  std::fill_n(places.begin() + static_cast<std::ptrdiff_t>(count), prefetch_distance, 0);
  for (std::size_t i = 0; i < prefetch_distance; ++i) table.prefetch_to_write(places[i]);
  std::size_t added = 0;
  for (std::size_t i = 0; i < count; ++i) {
    table.prefetch_to_write(places[i + prefetch_distance]);
    const Word hash = hashes[i];
    if (hash == 0) [[unlikely]] {
      if (!has_zero_.exchange(true)) fresh[added++] = 0;
      continue;
    }
    for (std::size_t place = places[i];; place = table.after(place)) {
      Word found = table.read(place);
      if (found == 0) found = table.claim(place, hash);
      if (found == 0) {
        fresh[added++] = fresh[i];
        break;
      }
      if (found == hash) break;
    }
  }
  slots_.note_added(worker, added);
  return added;
}

}  // namespace railcheck::store
