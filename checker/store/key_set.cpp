#include "checker/store/key_set.hpp"

#include <array>

namespace railcheck::store {

std::size_t KeySet::insert(const Word* keys, std::size_t stride, std::size_t count, Word* fresh) {
  const SlotArray::View table = slots_.view();
  std::array<Word, max_batch> hashes;
  std::array<std::size_t, max_batch + prefetch_distance> places;
  for (std::size_t i = 0; i < count; ++i) {
    hashes[i] = scramble(keys[i * stride]);
    places[i] = table.home(hashes[i]);
  }
  std::fill_n(places.begin() + static_cast<std::ptrdiff_t>(count), prefetch_distance, 0);
  for (std::size_t i = 0; i < prefetch_distance; ++i) table.prefetch(places[i]);
  std::size_t added = 0;
  for (std::size_t i = 0; i < count; ++i) {
    table.prefetch(places[i + prefetch_distance]);
    const Word hash = hashes[i];
    if (hash == 0) [[unlikely]] {
      if (!has_zero_.exchange(true)) fresh[added++] = 0;
      continue;
    }
    for (std::size_t place = places[i];; place = table.after(place)) {
      Word found = table.read(place);
      if (found == 0 && (found = table.claim(place, hash)) == 0) {
        fresh[added++] = keys[i * stride];
        break;
      }
      if (found == hash) break;
    }
  }
  slots_.note_added(added);
  return added;
}

}  // namespace railcheck::store
