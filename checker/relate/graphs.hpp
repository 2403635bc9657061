#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "checker/relate/minimise.hpp"

/// Small tools for explicit transition systems. None reads `Lts::labels`, so callers may invent label numbers.
namespace railcheck::relate {

using ir::EdgeId;
using ir::LabelId;
using ir::StateId;
using ir::tau_label;

/// No state, edge, block or other numbered thing.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Two numbers as one word that sorts by the first and then the second. A move is a label and a target.
constexpr std::uint64_t pack(std::uint32_t high, std::uint32_t low) { return std::uint64_t{high} << 32U | low; }
constexpr std::uint32_t high_half(std::uint64_t word) { return static_cast<std::uint32_t>(word >> 32U); }
constexpr std::uint32_t low_half(std::uint64_t word) { return static_cast<std::uint32_t>(word); }

/// The finaliser of SplitMix64.
constexpr std::uint64_t scramble(std::uint64_t word) {
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31U);
}

struct WordHash {
  std::size_t operator()(std::uint64_t word) const { return scramble(word); }

  template <class Word>
  std::size_t operator()(const std::vector<Word>& words) const {
    std::uint64_t hash = words.size();
    for (const Word word : words) hash = scramble(hash + word) + 1;
    return hash;
  }
};

void sort_distinct(std::vector<std::uint64_t>& words);
void sort_distinct(std::vector<std::uint32_t>& words);

/// The numbers from `first` up to `last`, for range-based loops.
struct Interval {
  struct Iterator {
    std::uint32_t number;
    std::uint32_t operator*() const { return number; }
    void operator++() { ++number; }
    bool operator==(const Iterator&) const = default;
  };

  std::uint32_t first = 0;
  std::uint32_t last = 0;

  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  std::uint32_t size() const { return last - first; }
};

inline Interval states_of(const ir::Lts& lts) { return {0, lts.state_count()}; }
inline Interval edges_of(const ir::Lts& lts, StateId state) {
  return {lts.first_edge[state], lts.first_edge[state + 1]};
}
/// The edges of the state must be in the order of their labels.
Interval edges_labelled(const ir::Lts& lts, StateId state, LabelId label);

/// Adds a state that has each of these moves once, in order.
void append_state(ir::Lts& lts, std::vector<std::uint64_t>& moves);

/// One more than the greatest label on an edge, and at least 1.
LabelId label_bound(const ir::Lts& lts);

/// A list of numbers for each key.
struct Adjacency {
  std::vector<std::uint32_t> first;
  std::vector<std::uint32_t> items;

  std::span<const std::uint32_t> operator[](std::uint32_t key) const {
    return {items.data() + first[key], items.data() + first[key + 1]};
  }
};

Adjacency incoming_edges(const ir::Lts& lts);
Adjacency tau_predecessors(const ir::Lts& lts);
Adjacency members_of(const Classes& classes);
std::vector<StateId> edge_sources(const ir::Lts& lts);

/// The strongly connected components of the tau edges. A tau edge never leads to a component with a higher number.
Classes tau_components(const ir::Lts& lts);

/// For each state, whether it lies on a cycle of tau edges.
std::vector<bool> on_tau_cycle(const ir::Lts& lts);

/// The states of `left` and then those of `right`. Both must number their labels alike.
ir::Lts side_by_side(const ir::Lts& left, const ir::Lts& right);

/// One state for each class, without the tau steps inside it. Each of `loops`, a packed class and label in rising
/// order, adds an edge from that class to itself.
ir::Lts contract(const ir::Lts& lts, const Classes& classes, std::span<const std::uint64_t> loops = {});

}  // namespace railcheck::relate
