#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "frontend/ir/value.hpp"

namespace railcheck::eval {

/// Remembers the results of one function, for one thread. It grows while that pays and its budget lasts, and otherwise
/// overwrites what it had.
class Memo {
 public:
  static constexpr ir::Value absent = INT64_MIN + 1;

  /// The place of the key's result, which holds `absent` if there is none yet. It stays valid until the next call.
  /// All keys have the same size. `budget` is the number of words that all the thread's memos may still take.
  ir::Value& find(std::span<const ir::Value> key, std::size_t& budget) {
    if (misses_ >= capacity_) grow(key.size(), budget);
    ir::Value* entry = entry_for(key);
    ir::Value difference = 0;
    for (std::size_t i = 0; i < key.size(); ++i) difference |= entry[i + 1] ^ key[i];
    if (difference != 0 || entry[0] == absent) {
      ++misses_;
      entry[0] = absent;
      std::copy(key.begin(), key.end(), entry + 1);
    }
    return entry[0];
  }

  void clear() { std::fill(entries_.begin(), entries_.end(), absent); }

 private:
  ir::Value* entry_for(std::span<const ir::Value> key) {
    std::uint64_t hash = 0;
    for (const ir::Value word : key) {
      hash = (hash ^ static_cast<std::uint64_t>(word)) * 0x9E3779B97F4A7C15ULL;
      hash ^= hash >> 32U;
    }
    return entries_.data() + ((hash * 0xD6E8FEB86659FD93ULL) >> 40U & (capacity_ - 1)) * (key.size() + 1);
  }

  void grow(std::size_t key_size, std::size_t& budget) {
    constexpr std::size_t max_capacity = std::size_t{1} << 18U;
    misses_ = 0;
    const std::size_t capacity = std::max<std::size_t>(16, 4 * capacity_);
    const std::size_t words = capacity * (key_size + 1);
    if (capacity_ > 0 && (capacity > max_capacity || words > budget)) return;
    budget -= std::min(budget, words - entries_.size());
    const std::vector<ir::Value> old = std::exchange(entries_, std::vector(words, absent));
    capacity_ = capacity;
    for (const ir::Value* entry = old.data(); entry != old.data() + old.size(); entry += key_size + 1) {
      if (entry[0] != absent) std::copy_n(entry, key_size + 1, entry_for({entry + 1, key_size}));
    }
  }

  std::vector<ir::Value> entries_;
  std::size_t capacity_ = 0;
  std::size_t misses_ = 0;
};

}  // namespace railcheck::eval
