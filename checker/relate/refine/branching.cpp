// After Groote, Jansen, Keiren and Wijs, "An O(m log n) algorithm for computing stuttering equivalence and branching
// bisimulation". A tau edge inside a block is inert, and a state without one is a bottom state. Between rounds every
// bottom state has an edge in each slice of its block. States that become bottom states are grouped by their slices,
// and each group that lacks one is split off whole.

#include <algorithm>
#include <unordered_map>

#include "checker/relate/refine/refine.hpp"
#include "checker/relate/refine/slices.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

/// Gives the wanted states of a list one by one, and then `none`.
template <class Wanted>
auto each_where(std::span<const StateId> states, Wanted wanted) {
  return [states, wanted, next = std::size_t{0}]() mutable {
    while (next < states.size() && !wanted(states[next])) ++next;
    return next < states.size() ? states[next++] : none;
  };
}

auto each_of(std::span<const StateId> states) {
  return each_where(states, [](StateId /*state*/) { return true; });
}

class BranchingSplitter {
 public:
  explicit BranchingSplitter(const ir::Lts& lts)
      : lts_(lts),
        partition_(lts.state_count()),
        arrivals_(lts, partition_),
        slices_(lts),
        tau_predecessors_(tau_predecessors(lts)),
        by_block_(lts.state_count()),
        bottom_(lts.state_count(), lts.state_count()),
        inert_(lts.state_count()),
        avoiding_successors_(lts.state_count(), 0),
        reaches_(lts.state_count()),
        chosen_(lts.state_count()),
        moved_slices_(lts.state_count()) {}

  Classes run() && {
    start();
    stabilise_new_bottom_states();
    while (const auto detached = partition_.detach_small_block()) {
      const auto& groups = arrivals_.into(detached->block);
      split_by_tau_into_rest(*detached);
      for (const auto edges : groups) split_by_arrivals(edges, detached->rest);
      stabilise_new_bottom_states();
    }
    return std::move(partition_).classes();
  }

 private:
  /// One of the two searches of a split.
  struct Search {
    std::vector<StateId> found;
    std::size_t expanded = 0;
    /// The edges of all that it has found. They are paid for before they are looked at.
    std::uint64_t work = 0;
  };

  /// For one block: where its edges into the detached block went, and where they came from.
  struct MovedSlice {
    SliceId fresh = none;
    SliceId rest = none;
  };

  void start() {
    std::vector<SliceId> slice_of_label(label_bound(lts_), none);
    for (const StateId state : states_of(lts_)) {
      inert_[state] = tau_edges(state).size();
      if (inert_[state] == 0) become_bottom(state);
      for (const EdgeId edge : edges_of(lts_, state)) {
        if (lts_.edge_label[edge] == tau_label) continue;
        SliceId& slice = slice_of_label[lts_.edge_label[edge]];
        if (slice == none) slice = slices_.add(0);
        slices_.put(edge, slice);
      }
    }
  }

  Interval tau_edges(StateId state) const {
    Interval edges{lts_.first_edge[state], lts_.first_edge[state]};
    while (edges.last < lts_.first_edge[state + 1] && lts_.edge_label[edges.last] == tau_label) ++edges.last;
    return edges;
  }

  void become_bottom(StateId state) {
    bottom_.insert(partition_.block_of(state), state);
    new_bottom_.push_back(state);
  }

  /// Gives the bottom states of a block that are not `excluded` one by one, and then `none`.
  template <class Excluded>
  auto bottom_states_except(BlockId block, Excluded excluded) const {
    return [this, excluded, next = bottom_.first(block)]() mutable {
      while (next != none && excluded(next)) next = bottom_.next(next);
      return next == none ? none : std::exchange(next, bottom_.next(next));
    };
  }

  void find(Search& search, StateId state) {
    search.found.push_back(state);
    search.work += 1 + edges_of(lts_, state).size() + tau_predecessors_[state].size();
  }

  /// One step backwards from the states that have the move. False when all that reach it are found.
  template <class Seeds>
  bool advance_reaching(BlockId block, Seeds& seeds) {
    const auto add = [&](StateId state) {
      if (!reaches_[state]) find(reaching_, state);
      reaches_[state] = true;
    };
    if (reaching_.expanded == reaching_.found.size()) {
      const StateId seed = seeds();
      if (seed != none) add(seed);
      return seed != none;
    }
    for (const StateId before : tau_predecessors_[reaching_.found[reaching_.expanded++]]) {
      if (partition_.block_of(before) == block) add(before);
    }
    return true;
  }

  /// One step backwards from the bottom states that lack the move. A candidate that has the move itself is about to
  /// become a bottom state, which pays for the test.
  template <class Seeds, class HasMove>
  bool advance_avoiding(BlockId block, Seeds& seeds, HasMove& has_move) {
    if (candidates_.expanded == candidates_.found.size()) {
      const StateId seed = seeds();
      if (seed != none) find(candidates_, seed);
      return seed != none;
    }
    const StateId state = candidates_.found[candidates_.expanded++];
    if (inert_[state] > 0 && has_move(state)) return true;
    avoiding_.push_back(state);
    for (const StateId before : tau_predecessors_[state]) {
      if (partition_.block_of(before) != block) continue;
      if (avoiding_successors_[before]++ == 0) counted_.push_back(before);
      if (avoiding_successors_[before] == inert_[before]) find(candidates_, before);
    }
    return true;
  }

  /// Separates the states that can reach a move by inert steps from those that cannot, and gives the block of the
  /// first. Both kinds are searched in lockstep, and the lighter one moves.
  template <class ReachingSeeds, class AvoidingSeeds, class HasMove>
  BlockId split(BlockId block, ReachingSeeds reaching_seeds, AvoidingSeeds avoiding_seeds, HasMove has_move) {
    source::stop_point();
    BlockId reaching_block = block;
    for (;;) {
      if (candidates_.work <= reaching_.work) {
        if (advance_avoiding(block, avoiding_seeds, has_move)) continue;
        if (!avoiding_.empty()) move_avoiding(block);
      } else {
        if (advance_reaching(block, reaching_seeds)) continue;
        if (!reaching_.found.empty()) reaching_block = move_reaching(block);
      }
      forget_searches();
      return reaching_block;
    }
  }

  void forget_searches() {
    for (const StateId state : reaching_.found) reaches_[state] = false;
    for (const StateId state : counted_) avoiding_successors_[state] = 0;
    counted_.clear();
    avoiding_.clear();
    for (Search* search : {&reaching_, &candidates_}) {
      search->found.clear();
      search->expanded = 0;
      search->work = 0;
    }
  }

  BlockId move_out(BlockId block, std::span<const StateId> states) {
    const BlockId fresh = partition_.split_off(states);
    slices_.follow_split(states, fresh);
    for (const StateId state : states) {
      if (inert_[state] > 0) continue;
      bottom_.erase(block, state);
      bottom_.insert(fresh, state);
    }
    return fresh;
  }

  void move_avoiding(BlockId block) {
    move_out(block, avoiding_);
    for (const StateId state : avoiding_) {
      for (const StateId before : tau_predecessors_[state]) {
        if (partition_.block_of(before) == block && --inert_[before] == 0) become_bottom(before);
      }
    }
  }

  BlockId move_reaching(BlockId block) {
    const BlockId fresh = move_out(block, reaching_.found);
    for (const StateId state : reaching_.found) {
      for (const EdgeId edge : tau_edges(state)) {
        if (partition_.block_of(lts_.edge_target[edge]) == block && --inert_[state] == 0) become_bottom(state);
      }
    }
    return fresh;
  }

  /// The detached block's tau edges into its old constellation start to count.
  void split_by_tau_into_rest(Partition::Detached detached) {
    if (partition_.states(detached.block).size() == 1) return;
    SliceId slice = none;
    std::vector<StateId> sources;
    for (const StateId state : partition_.states(detached.block)) {
      for (const EdgeId edge : tau_edges(state)) {
        if (partition_.constellation_of(lts_.edge_target[edge]) != detached.rest) continue;
        if (slice == none) slice = slices_.add(detached.block);
        slices_.put(edge, slice);
        if (!chosen_[state]) sources.push_back(state);
        chosen_[state] = true;
      }
    }
    if (sources.empty()) return;
    const auto is_source = [this](StateId state) -> bool { return chosen_[state]; };
    split(detached.block, each_of(sources), bottom_states_except(detached.block, is_source), is_source);
    for (const StateId state : sources) chosen_[state] = false;
  }

  /// Splits by the edges with one label into the detached block, and then by those into the rest.
  void split_by_arrivals(std::span<const EdgeId> edges, ConstellationId rest) {
    const LabelId label = lts_.edge_label[edges.front()];
    const ConstellationId detached = partition_.constellation_of(lts_.edge_target[edges.front()]);
    const auto counts = [&](StateId state) {
      return !partition_.is_alone(state) && (label != tau_label || partition_.constellation_of(state) != detached);
    };
    const auto all_sources = arrivals_.recount(edges);
    for (const EdgeId edge : edges) {
      if (!counts(arrivals_.source(edge))) continue;
      const BlockId block = partition_.block_of(arrivals_.source(edge));
      if (moved_slices_[block].fresh == none) moved_slices_[block] = {slices_.add(block), slices_.slice_of(edge)};
      slices_.put(edge, moved_slices_[block].fresh);
    }
    const auto is_source = [this](StateId state) { return arrivals_.is_source(state); };
    for (const auto sources : by_block_.by_block(all_sources, partition_)) {
      if (!counts(sources.front())) continue;
      const BlockId block = partition_.block_of(sources.front());
      SliceId into_rest = std::exchange(moved_slices_[block], {}).rest;
      const BlockId reaching = split(block, each_of(sources), bottom_states_except(block, is_source), is_source);
      if (into_rest != none && reaching != block) into_rest = slices_.twin(into_rest);
      if (into_rest != none) split_by_rest(sources, into_rest, label, rest);
    }
    slices_.recycle();
  }

  /// `sources` are in one block, and include all its bottom states.
  void split_by_rest(std::span<const StateId> sources, SliceId slice, LabelId label, ConstellationId rest) {
    if (slices_.edges().first(slice) == none || partition_.is_alone(sources.front())) return;
    const auto in_slice = [this, edge = slices_.edges().first(slice)]() mutable {
      return edge == none ? none : arrivals_.source(std::exchange(edge, slices_.edges().next(edge)));
    };
    const auto lacks_move = [this](StateId state) { return inert_[state] == 0 && !arrivals_.also_reaches_rest(state); };
    split(partition_.block_of(sources.front()), in_slice, each_where(sources, lacks_move), [&](StateId state) {
      for (const EdgeId edge : edges_labelled(lts_, state, label)) {
        if (partition_.constellation_of(lts_.edge_target[edge]) == rest) return true;
      }
      return false;
    });
  }

  std::uint64_t move_of(EdgeId edge) const {
    return pack(lts_.edge_label[edge], partition_.constellation_of(lts_.edge_target[edge]));
  }

  std::vector<std::uint64_t> signature_of(StateId state) const {
    std::vector<std::uint64_t> moves;
    moves.reserve(edges_of(lts_, state).size());
    for (const EdgeId edge : edges_of(lts_, state)) {
      if (slices_.slice_of(edge) != none) moves.push_back(move_of(edge));
    }
    sort_distinct(moves);
    return moves;
  }

  void stabilise_new_bottom_states() {
    for (const auto states : by_block_.by_block(new_bottom_, partition_)) {
      if (partition_.is_alone(states.front())) continue;
      new_bottom_.assign(states.begin(), states.end());
      stabilise(partition_.block_of(states.front()));
    }
    new_bottom_.clear();
  }

  /// Each split leaves a stable block behind, and may give the other part more bottom states.
  void stabilise(BlockId block) {
    std::unordered_map<std::vector<std::uint64_t>, std::vector<StateId>, WordHash> groups;
    while (partition_.states(block).size() > 1) {
      for (const StateId state : new_bottom_) groups[signature_of(state)].push_back(state);
      new_bottom_.clear();
      if (groups.empty()) return;
      const auto group = groups.extract(groups.begin());
      if (group.key().size() < slices_.count(block)) block = split_off_group(block, group.key(), group.mapped());
      slices_.recycle();
    }
  }

  /// Splits off the states that can reach no other bottom state and no other move.
  BlockId split_off_group(BlockId block, const std::vector<std::uint64_t>& signature, std::span<const StateId> group) {
    const auto is_foreign = [&](EdgeId edge) {
      return slices_.slice_of(edge) != none && !std::binary_search(signature.begin(), signature.end(), move_of(edge));
    };
    for (const StateId state : group) chosen_[state] = true;
    auto other_bottom = bottom_states_except(block, [this](StateId state) -> bool { return chosen_[state]; });
    const auto seeds = [&, slice = slices_.of_block().first(block), edge = none]() mutable {
      if (const StateId state = other_bottom(); state != none) return state;
      for (; edge == none && slice != none; slice = slices_.of_block().next(slice)) {
        if (is_foreign(slices_.edges().first(slice))) edge = slices_.edges().first(slice);
      }
      return edge == none ? none : arrivals_.source(std::exchange(edge, slices_.edges().next(edge)));
    };
    const BlockId others = split(block, seeds, each_of(group), [&](StateId state) {
      for (const EdgeId edge : edges_of(lts_, state)) {
        if (is_foreign(edge)) return true;
      }
      return false;
    });
    for (const StateId state : group) chosen_[state] = false;
    return others;
  }

  const ir::Lts& lts_;
  Partition partition_;
  Arrivals arrivals_;
  Slices slices_;
  Adjacency tau_predecessors_;
  Grouper by_block_;
  Lists bottom_;
  std::vector<StateId> new_bottom_;
  /// For each state, how many inert edges it has.
  std::vector<std::uint32_t> inert_;

  Search reaching_;
  Search candidates_;
  std::vector<StateId> avoiding_;
  std::vector<std::uint32_t> avoiding_successors_;
  std::vector<StateId> counted_;
  std::vector<bool> reaches_;
  std::vector<bool> chosen_;
  std::vector<MovedSlice> moved_slices_;
};

}  // namespace

Classes refine_branching(const ir::Lts& lts) { return BranchingSplitter(lts).run(); }

}  // namespace railcheck::relate
