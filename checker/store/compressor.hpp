#pragma once

#include <deque>

#include "checker/store/intern_table.hpp"

namespace railcheck::store {

/// Some successors, each with the tree of the state that it came from.
struct Batch {
  const Word* states = nullptr;
  /// The words from one state to the next.
  std::size_t stride = 0;
  /// At most `max_batch`.
  std::size_t count = 0;
  /// Null if they come from no state.
  const Word* source_trees = nullptr;
  /// For each state, which of the trees is its source's.
  const std::uint32_t* sources = nullptr;
};

/// Gives each state of several words a key of one word, without loss.
///
/// Tree compression (Laarman, van de Pol and Weber, "Parallel Recursive State Compression for Free") numbers the values
/// of each word, then pairs of those numbers, and so on up to the pair that is the key. States share nearly all of
/// that, and a successor looks up only the parts in which it differs from its source.
class Compressor {
 public:
  /// Without `as_tree`, each state is stored whole and its key is its number.
  Compressor(std::size_t words, bool as_tree, unsigned workers);

  /// A tree is the words of a state, followed by its pairs.
  std::size_t tree_size() const { return words_ + pairs_.size(); }
  void unfold(Word key, Word* tree) const;
  void prefetch(Word key) const;
  void fold(unsigned worker, const Batch& batch, Word* keys);

  std::deque<InternTable>& tables() { return tables_; }

 private:
  struct Pair {
    std::size_t low;
    std::size_t high;
  };

  std::size_t add_subtree(std::size_t begin, std::size_t end);
  void fold_node(unsigned worker, const Batch& batch, std::size_t node, Word* values);
  void fold_child(unsigned worker, const Batch& batch, std::size_t parent, bool high, Word* parent_values);

  std::size_t words_;
  /// Node `words_ + i` is pair i. Children come before their parent, and the root is last.
  std::vector<Pair> pairs_;
  /// One for each node but the root, or one for whole states.
  std::deque<InternTable> tables_;
};

}  // namespace railcheck::store
