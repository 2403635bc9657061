#include "checker/store/compressor.hpp"

#include <algorithm>
#include <array>

namespace railcheck::store {

Compressor::Compressor(std::size_t words, bool as_tree, unsigned workers) : words_(words) {
  if (words == 1) return;
  if (!as_tree) {
    tables_.emplace_back(words, workers);
    return;
  }
  const std::size_t root = add_subtree(0, words);
  for (std::size_t node = 0; node < root; ++node) tables_.emplace_back(1, workers);
}

std::size_t Compressor::add_subtree(std::size_t begin, std::size_t end) {
  if (end - begin == 1) return begin;
  const std::size_t low = add_subtree(begin, (begin + end) / 2);
  const std::size_t high = add_subtree((begin + end) / 2, end);
  pairs_.push_back({low, high});
  return tree_size() - 1;
}

void Compressor::unfold(Word key, Word* tree) const {
  if (pairs_.empty()) {
    std::copy_n(words_ == 1 ? &key : tables_[0].key(static_cast<Id>(key)), words_, tree);
    return;
  }
  tree[tree_size() - 1] = key;
  for (std::size_t i = pairs_.size(); i-- > 0;) {
    const auto [low, high] = pairs_[i];
    tree[low] = *tables_[low].key(static_cast<Id>(tree[words_ + i]));
    tree[high] = *tables_[high].key(static_cast<Id>(tree[words_ + i] >> 32U));
  }
}

void Compressor::prefetch(Word key) const {
  if (pairs_.empty()) return;
  prefetch_to_read(tables_[pairs_.back().low].key(static_cast<Id>(key)));
  prefetch_to_read(tables_[pairs_.back().high].key(static_cast<Id>(key >> 32U)));
}

void Compressor::fold(unsigned worker, const Batch& batch, Word* keys) {
  if (!pairs_.empty() || words_ == 1) return fold_node(worker, batch, tree_size() - 1, keys);
  std::array<Id, max_batch> ids;
  tables_[0].intern(worker, batch.states, batch.stride, batch.count, ids.data(), nullptr);
  std::copy_n(ids.begin(), batch.count, keys);
}

void Compressor::fold_node(unsigned worker, const Batch& batch, std::size_t node, Word* values) {
  if (node < words_) {
    for (std::size_t i = 0; i < batch.count; ++i) values[i] = batch.states[i * batch.stride + node];
    return;
  }
  std::fill_n(values, batch.count, 0);
  fold_child(worker, batch, node, false, values);
  fold_child(worker, batch, node, true, values);
}

void Compressor::fold_child(unsigned worker, const Batch& batch, std::size_t parent, bool high, Word* parent_values) {
  const std::size_t child = high ? pairs_[parent - words_].high : pairs_[parent - words_].low;
  const unsigned shift = high ? 32 : 0;
  std::array<Word, max_batch> values;
  fold_node(worker, batch, child, values.data());
  // The values that differ from their source's move to the front, without a branch.
  std::array<std::uint16_t, max_batch> positions;
  std::size_t changed = 0;
  const std::size_t size = tree_size();
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Word* const source = batch.source_trees != nullptr ? batch.source_trees + batch.sources[i] * size : nullptr;
    const Word same = source != nullptr ? Word{values[i] == source[child]} : 0;
    if (source != nullptr) parent_values[i] |= source[parent] & Word{UINT32_MAX} << shift & (0 - same);
    values[changed] = values[i];
    positions[changed] = static_cast<std::uint16_t>(i);
    changed += 1 - same;
  }
  std::array<Id, max_batch> ids;
  tables_[child].intern(worker, values.data(), 1, changed, ids.data(), nullptr);
  for (std::size_t i = 0; i < changed; ++i) parent_values[positions[i]] |= Word{ids[i]} << shift;
}

}  // namespace railcheck::store
