#include <algorithm>
#include <bit>

#include "checker/relate/refine/partition.hpp"
#include "checker/relate/refine/refine.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

/// Up to this many edges, looking for a repeated move beats sorting.
constexpr std::uint32_t few_edges = 32;

void list_moves(const ir::Lts& lts, const Classes& classes, StateId state, std::vector<std::uint64_t>& moves) {
  moves.clear();
  for (const EdgeId edge : edges_of(lts, state)) {
    moves.push_back(pack(lts.edge_label[edge], classes.of_state[lts.edge_target[edge]]));
  }
}

/// Depends only on the state's class and on the set of its moves.
std::uint64_t hash_signature(const ir::Lts& lts, const Classes& classes, StateId state,
                             std::vector<std::uint64_t>& moves) {
  list_moves(lts, classes, state, moves);
  const bool sorted = moves.size() > few_edges;
  if (sorted) sort_distinct(moves);
  std::uint64_t sum = scramble(pack(none, classes.of_state[state]));
  std::uint64_t filter = 0;
  for (auto move = moves.begin(); move != moves.end(); ++move) {
    const std::uint64_t hash = scramble(*move + 1);
    const std::uint64_t bit = std::uint64_t{1} << (hash & 63U);
    if (sorted || (filter & bit) == 0 || std::find(moves.begin(), move, *move) == move) sum += hash;
    filter |= bit;
  }
  return sum;
}

/// Signature refinement on hashes (Blom and Orzan, "Distributed state space minimization"). Bisimilar states always
/// hash alike, so a collision can only leave the classes too coarse.
class SignatureRounds {
 public:
  SignatureRounds(const ir::Lts& lts, Classes& classes)
      : lts_(lts), classes_(classes), hashes_(lts.state_count()), alone_(lts.state_count()) {}

  /// Whether a class was split.
  bool run_one() {
    std::vector<std::uint64_t> moves;
    for (const StateId state : states_of(lts_)) {
      source::stop_point();
      if (!alone_[state]) hashes_[state] = hash_signature(lts_, classes_, state, moves);
    }
    const StateId before = classes_.count;
    renumber();
    return classes_.count > before;
  }

 private:
  void renumber() {
    constexpr StateId look_ahead = 16;
    const auto shared = static_cast<std::size_t>(std::count(alone_.begin(), alone_.end(), false));
    first_with_hash_.assign(std::bit_ceil(shared + shared / 2 + 1), none);
    const std::size_t mask = first_with_hash_.size() - 1;
    classes_.count = 0;
    for (const StateId state : states_of(lts_)) {
      if (lts_.state_count() - state > look_ahead) {
        __builtin_prefetch(&first_with_hash_[hashes_[state + look_ahead] & mask]);
      }
      const StateId first = alone_[state] ? state : first_like(state, mask);
      classes_.of_state[state] = first == state ? classes_.count++ : classes_.of_state[first];
      alone_[first] = first == state;
    }
  }

  StateId first_like(StateId state, std::size_t mask) {
    for (std::size_t place = hashes_[state] & mask;; place = (place + 1) & mask) {
      StateId& first = first_with_hash_[place];
      if (first == none) first = state;
      if (hashes_[first] == hashes_[state]) return first;
    }
  }

  const ir::Lts& lts_;
  Classes& classes_;
  std::vector<std::uint64_t> hashes_;
  std::vector<bool> alone_;
  std::vector<StateId> first_with_hash_;
};

/// Whether the states of each class were together at the start and have exactly the same moves.
bool is_bisimulation(const ir::Lts& lts, const Classes& classes, const Classes& start) {
  const Adjacency members = members_of(classes);
  std::vector<std::uint64_t> expected;
  std::vector<std::uint64_t> moves;
  for (StateId number = 0; number < classes.count; ++number) {
    const auto states = members[number];
    if (states.size() < 2) continue;
    list_moves(lts, classes, states.front(), expected);
    sort_distinct(expected);
    for (const StateId state : states.subspan(1)) {
      source::stop_point();
      list_moves(lts, classes, state, moves);
      sort_distinct(moves);
      if (moves != expected || start.of_state[state] != start.of_state[states.front()]) return false;
    }
  }
  return true;
}

/// The states with the same class in both.
Classes intersect(const Classes& left, const Classes& right) {
  std::vector<std::uint64_t> pairs(left.of_state.size());
  for (StateId state = 0; state < pairs.size(); ++state)
    pairs[state] = pack(left.of_state[state], right.of_state[state]);
  std::vector<std::uint64_t> distinct = pairs;
  sort_distinct(distinct);
  Classes both{{}, static_cast<StateId>(distinct.size())};
  for (const std::uint64_t pair : pairs) {
    both.of_state.push_back(std::lower_bound(distinct.begin(), distinct.end(), pair) - distinct.begin());
  }
  return both;
}

/// Valmari, "Simple bisimilarity minimization in O(m log n) time".
class StrongSplitter {
 public:
  explicit StrongSplitter(const ir::Lts& lts)
      : partition_(lts.state_count()), arrivals_(lts, partition_), by_block_(lts.state_count()) {}

  Classes run(const Classes& start) && {
    split_by_arrivals(0);
    const Adjacency members = members_of(start);
    for (StateId number = 0; number < start.count; ++number) split_by(members[number]);
    while (const auto detached = partition_.detach_small_block()) split_by_arrivals(detached->block);
    return std::move(partition_).classes();
  }

 private:
  void split_by_arrivals(BlockId block) {
    for (const auto edges : arrivals_.into(block)) {
      const auto sources = arrivals_.recount(edges);
      split_by(sources);
      reaching_both_.clear();
      for (const StateId state : sources) {
        if (arrivals_.also_reaches_rest(state)) reaching_both_.push_back(state);
      }
      split_by(reaching_both_);
    }
  }

  void split_by(std::span<const StateId> states) {
    for (const auto part : by_block_.by_block(states, partition_)) {
      if (part.size() < partition_.states(partition_.block_of(part.front())).size()) partition_.split_off(part);
    }
  }

  Partition partition_;
  Arrivals arrivals_;
  Grouper by_block_;
  std::vector<StateId> reaching_both_;
};

}  // namespace

Classes split_strongly(const ir::Lts& lts, const Classes& start) { return StrongSplitter(lts).run(start); }

Classes refine_strongly(const ir::Lts& lts, const Classes& start) {
  Classes classes = start;
  {
    SignatureRounds rounds(lts, classes);
    auto rounds_left = 2 * std::bit_width(lts.state_count());
    while (rounds_left-- > 0 && classes.count < lts.state_count() && rounds.run_one()) {
    }
  }
  if (is_bisimulation(lts, classes, start)) return classes;
  return split_strongly(lts, intersect(classes, start));
}

}  // namespace railcheck::relate
