#pragma once

#include <mutex>
#include <span>

#include "checker/eval/shared_words.hpp"

namespace railcheck::eval {

/// Remembers the results of one function, for all threads. It grows while that pays and the budget of all memos lasts,
/// and otherwise overwrites what it had. All its keys have the same size.
class Memo {
 public:
  /// No result has this word.
  static constexpr ir::Value absent = INT64_MIN + 1;

  template <typename Work>
  ir::Value recall(std::span<const ir::Value> key, const Work& work) {
    ir::Value result = find(key);
    if (result == absent) remember(key, result = work());
    return result;
  }

 private:
  /// An entry is a version, a result and a key. The version is odd while the entry is written, and 0 before that, so a
  /// reader takes no lock and writes nothing.
  struct Table {
    Table(std::size_t entries, std::size_t key_size);
    ~Table();

    std::size_t place_of(std::span<const ir::Value> key) const {
      std::uint64_t hash = 0;
      for (const ir::Value word : key) {
        hash = (hash ^ static_cast<std::uint64_t>(word)) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32U;
      }
      return ((hash * 0xD6E8FEB86659FD93ULL) >> 40U & (capacity - 1)) * entry_size;
    }
    ir::Value read(std::size_t place, std::span<const ir::Value> key) const {
      const ir::Value version = words.load(place);
      const ir::Value result = words.load(place + 1);
      ir::Value difference = version & 1;
      for (std::size_t i = 0; i < key.size(); ++i) difference |= words.load(place + 2 + i) ^ key[i];
      return (difference | (words.load(place) ^ version)) == 0 && version != 0 ? result : absent;
    }
    void write(std::span<const ir::Value> key, ir::Value result) const;

    std::size_t capacity;
    std::size_t entry_size;
    SharedWords words;
    /// Another thread may still be reading it.
    std::unique_ptr<Table> smaller;
  };

  ir::Value find(std::span<const ir::Value> key) const {
    const Table* const table = current_.load(std::memory_order_acquire);
    return table == nullptr ? absent : table->read(table->place_of(key), key);
  }
  void remember(std::span<const ir::Value> key, ir::Value result);
  void grow(std::size_t key_size);

  std::atomic<const Table*> current_{nullptr};
  alignas(64) std::atomic<std::size_t> misses_{0};
  std::mutex growth_;
  std::unique_ptr<Table> largest_;
};

}  // namespace railcheck::eval
