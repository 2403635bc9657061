#pragma once

#include <new>
#include <vector>

#include "checker/store/prefetch.hpp"

namespace railcheck::store {

/// Processors fetch lines in pairs.
inline constexpr std::size_t unshared_bytes = 2 * line_bytes;

template <typename Item>
struct WholeLineAllocator {
  using value_type = Item;

  WholeLineAllocator() = default;
  template <typename Other>
  explicit WholeLineAllocator(const WholeLineAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    const std::size_t bytes = (count * sizeof(Item) + unshared_bytes - 1) / unshared_bytes * unshared_bytes;
    return static_cast<Item*>(::operator new(bytes, std::align_val_t{unshared_bytes}));
  }
  void deallocate(Item* items, std::size_t /*count*/) { ::operator delete(items, std::align_val_t{unshared_bytes}); }
  bool operator==(const WholeLineAllocator&) const = default;
};

/// For what one thread writes for every state. A plain vector may share a cache line with a table that all threads
/// read.
template <typename Item>
using ThreadVector = std::vector<Item, WholeLineAllocator<Item>>;

}  // namespace railcheck::store
