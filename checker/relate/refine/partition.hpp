#pragma once

#include <optional>
#include <utility>

#include "checker/relate/graphs.hpp"

namespace railcheck::relate {

using BlockId = std::uint32_t;
using ConstellationId = std::uint32_t;

/// Blocks of states, gathered into constellations. Both are ranges of one array, so a split costs only as much as the
/// part that moves. It starts as one block in one constellation.
class Partition {
 public:
  explicit Partition(StateId state_count);

  BlockId block_count() const { return static_cast<BlockId>(blocks_.size()); }
  BlockId block_of(StateId state) const { return block_of_[state]; }
  std::span<const StateId> states(BlockId block) const { return in(blocks_[block].range); }
  /// Nothing can split this state's block.
  bool is_alone(StateId state) const { return alone_[state]; }
  ConstellationId constellation_of(StateId state) const { return blocks_[block_of_[state]].constellation; }
  Classes classes() && { return {std::move(block_of_), block_count()}; }

  /// Makes a new block of some, but not all, of one block's states.
  BlockId split_off(std::span<const StateId> states);

  struct Detached {
    BlockId block;
    /// The constellation that the block has left.
    ConstellationId rest;
  };
  /// Gives a block with at most half of its constellation's states a constellation of its own. Nothing if every
  /// block has one already, or no block can be split any more.
  std::optional<Detached> detach_small_block();

 private:
  struct Block {
    Interval range;
    ConstellationId constellation;
  };

  std::span<const StateId> in(Interval range) const { return {states_.data() + range.first, range.size()}; }

  std::vector<StateId> states_;
  std::vector<std::uint32_t> position_;
  std::vector<BlockId> block_of_;
  std::vector<bool> alone_;
  std::vector<Block> blocks_;
  std::vector<Interval> constellations_;
  /// Those with several blocks.
  std::vector<ConstellationId> compound_;
};

/// Sorts items into groups by a small key, in time linear in the items.
class Grouper {
 public:
  explicit Grouper(std::uint32_t key_bound) : fill_(key_bound, 0) {}

  /// `each_item` calls its argument with every item, and is run twice. The groups last until the next call.
  template <class EachItem, class KeyOf>
  const std::vector<std::span<const std::uint32_t>>& group_each(EachItem each_item, KeyOf key_of) {
    keys_.clear();
    std::size_t total = 0;
    each_item([&](std::uint32_t item) {
      const std::uint32_t key = key_of(item);
      if (fill_[key]++ == 0) keys_.push_back(key);
      ++total;
    });
    if (items_.size() < total) items_.resize(total);
    groups_.clear();
    std::uint32_t start = 0;
    for (const std::uint32_t key : keys_) {
      groups_.emplace_back(items_.data() + start, fill_[key]);
      start += std::exchange(fill_[key], start);
    }
    each_item([&](std::uint32_t item) { items_[fill_[key_of(item)]++] = item; });
    for (const std::uint32_t key : keys_) fill_[key] = 0;
    return groups_;
  }

  const std::vector<std::span<const StateId>>& by_block(std::span<const StateId> states, const Partition& partition) {
    return group_each(
        [&](auto add) {
          for (const StateId state : states) add(state);
        },
        [&](StateId state) { return partition.block_of(state); });
  }

 private:
  std::vector<std::uint32_t> fill_;
  std::vector<std::uint32_t> keys_;
  std::vector<std::uint32_t> items_;
  std::vector<std::span<const std::uint32_t>> groups_;
};

/// Finds the edges into a detached block. It counts each state's edges for each label and constellation, and so knows
/// who can still reach the rest without looking at the rest (Paige and Tarjan, "Three partition refinement
/// algorithms").
class Arrivals {
 public:
  Arrivals(const ir::Lts& lts, const Partition& partition);

  StateId source(EdgeId edge) const { return source_[edge]; }

  /// The edges into the block, in groups by label, except those from states that are alone.
  const std::vector<std::span<const EdgeId>>& into(BlockId block);

  /// Counts one group as leading to a new constellation, and gives its distinct sources.
  std::span<const StateId> recount(std::span<const EdgeId> edges);
  /// These two speak of the last group.
  bool is_source(StateId state) const { return new_counter_[state] != none; }
  bool also_reaches_rest(StateId source) const { return reaches_rest_[source]; }

 private:
  std::uint32_t fresh_counter();

  const ir::Lts& lts_;
  const Partition& partition_;
  Adjacency incoming_;
  std::vector<StateId> source_;
  Grouper by_label_;
  std::vector<std::uint32_t> counter_of_;
  /// A free counter holds the next free one.
  std::vector<std::uint32_t> counters_;
  std::uint32_t free_counter_ = none;
  std::vector<std::uint32_t> new_counter_;
  std::vector<bool> reaches_rest_;
  std::vector<StateId> sources_;
};

}  // namespace railcheck::relate
