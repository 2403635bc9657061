#include "checker/relate/refine/partition.hpp"

#include <numeric>

#include "frontend/source/stop.hpp"

namespace railcheck::relate {

Partition::Partition(StateId state_count)
    : states_(state_count), block_of_(state_count, 0), alone_(state_count, state_count == 1) {
  std::iota(states_.begin(), states_.end(), 0);
  position_ = states_;
  blocks_.reserve(state_count);
  blocks_.push_back({{0, state_count}, 0});
  constellations_.push_back({0, state_count});
}

BlockId Partition::split_off(std::span<const StateId> states) {
  const BlockId fresh = block_count();
  Block& old = blocks_[block_of_[states.front()]];
  if (constellations_[old.constellation].size() == old.range.size()) compound_.push_back(old.constellation);
  const std::uint32_t end = old.range.last;
  for (const StateId state : states) {
    const StateId displaced = states_[--old.range.last];
    std::swap(states_[position_[state]], states_[old.range.last]);
    std::swap(position_[state], position_[displaced]);
    block_of_[state] = fresh;
  }
  if (old.range.size() == 1) alone_[states_[old.range.first]] = true;
  if (states.size() == 1) alone_[states.front()] = true;
  blocks_.push_back({{old.range.last, end}, old.constellation});
  return fresh;
}

std::optional<Partition::Detached> Partition::detach_small_block() {
  source::stop_point();
  if (compound_.empty() || blocks_.size() == states_.size()) return std::nullopt;
  const ConstellationId rest = compound_.back();
  Interval& range = constellations_[rest];
  const BlockId front = block_of_[states_[range.first]];
  const BlockId back = block_of_[states_[range.last - 1]];
  const BlockId small = blocks_[front].range.size() < blocks_[back].range.size() ? front : back;
  if (small == front) {
    range.first = blocks_[front].range.last;
  } else {
    range.last = blocks_[back].range.first;
  }
  if (block_of_[states_[range.first]] == block_of_[states_[range.last - 1]]) compound_.pop_back();
  blocks_[small].constellation = static_cast<ConstellationId>(constellations_.size());
  constellations_.push_back(blocks_[small].range);
  return Detached{small, rest};
}

Arrivals::Arrivals(const ir::Lts& lts, const Partition& partition)
    : lts_(lts),
      partition_(partition),
      incoming_(incoming_edges(lts)),
      source_(edge_sources(lts)),
      by_label_(label_bound(lts)),
      counter_of_(lts.edge_count()),
      new_counter_(lts.state_count(), none),
      reaches_rest_(lts.state_count()) {
  counters_.reserve(std::size_t{lts.edge_count()} + 1);
  std::vector<std::uint32_t> counter_of_label(label_bound(lts), none);
  for (const StateId state : states_of(lts)) {
    for (const EdgeId edge : edges_of(lts, state)) {
      std::uint32_t& counter = counter_of_label[lts.edge_label[edge]];
      if (counter == none) counter = fresh_counter();
      counter_of_[edge] = counter;
      ++counters_[counter];
    }
    for (const EdgeId edge : edges_of(lts, state)) counter_of_label[lts.edge_label[edge]] = none;
  }
}

const std::vector<std::span<const EdgeId>>& Arrivals::into(BlockId block) {
  return by_label_.group_each(
      [&](auto add) {
        for (const StateId state : partition_.states(block)) {
          for (const EdgeId edge : incoming_[state]) {
            if (!partition_.is_alone(source_[edge])) add(edge);
          }
        }
      },
      [&](EdgeId edge) { return lts_.edge_label[edge]; });
}

std::span<const StateId> Arrivals::recount(std::span<const EdgeId> edges) {
  source::stop_point();
  for (const StateId state : sources_) new_counter_[state] = none;
  sources_.clear();
  for (const EdgeId edge : edges) {
    const StateId state = source_[edge];
    const std::uint32_t old = counter_of_[edge];
    reaches_rest_[state] = --counters_[old] > 0;
    if (counters_[old] == 0) counters_[old] = std::exchange(free_counter_, old);
    if (new_counter_[state] == none) {
      new_counter_[state] = fresh_counter();
      sources_.push_back(state);
    }
    counter_of_[edge] = new_counter_[state];
    ++counters_[new_counter_[state]];
  }
  return sources_;
}

std::uint32_t Arrivals::fresh_counter() {
  if (free_counter_ == none) {
    counters_.push_back(0);
    return static_cast<std::uint32_t>(counters_.size() - 1);
  }
  const std::uint32_t counter = free_counter_;
  free_counter_ = std::exchange(counters_[counter], 0);
  return counter;
}

}  // namespace railcheck::relate
