#pragma once

#include <optional>

#include "checker/store/compressor.hpp"
#include "checker/store/key_set.hpp"

namespace railcheck::store {

/// The visited states: exact, concurrent and growing. A state is known by its entry, one word from which it can be had
/// back. If the store is `numbered`, entries are small ids that can index other arrays.
class StateStore {
 public:
  struct Options {
    std::size_t words = 1;
    bool compress = true;
    bool numbered = false;
    unsigned workers = 1;
  };

  explicit StateStore(const Options& options);

  /// Writes the entries of the new states to `fresh`, and tells how many. If numbered, `ids` gets every state's entry,
  /// and `fresh` may be null. Not while `crowded`.
  std::size_t insert(unsigned worker, const Batch& batch, Word* fresh, Id* ids);

  /// Null if numbered, for ids cannot wait. Otherwise a search may `defer` states, and settle them there.
  KeySet* key_set() { return keys_ ? &*keys_ : nullptr; }
  void defer(unsigned worker, const Batch& batch);

  /// The words that `load` writes. They start with the state.
  std::size_t tree_size() const { return compressor_.tree_size(); }
  void load(Word entry, Word* tree) const {
    const Word key = numbers_ ? *numbers_->key(static_cast<Id>(entry)) : entry;
    if (is_one_word_) {
      *tree = key;
    } else {
      compressor_.unfold(key, tree);
    }
  }
  void prefetch(Word entry) const {
    if (!is_one_word_ && !numbers_) compressor_.prefetch(entry);
  }

  std::uint64_t size() const { return slot_arrays_.front()->count().total(); }
  /// Cheaper than asking for the size while workers insert.
  bool has_more_than(std::uint64_t states) const { return slot_arrays_.front()->count().exceeds(states); }
  std::size_t id_limit() const { return numbers_->id_limit(); }

  bool crowded() const;
  std::size_t growth_bytes() const;
  /// No insertion may be under way.
  void grow(Workers& workers);
  /// Frees what only insertion needs.
  void close();

 private:
  Compressor compressor_;
  bool is_one_word_;
  std::optional<KeySet> keys_;
  std::optional<InternTable> numbers_;
  /// Of all tables, that of the states first.
  std::vector<SlotArray*> slot_arrays_;
};

}  // namespace railcheck::store
