// Kanellakis and Smolka's refinement ("CCS expressions, finite state processes, and three problems of equivalence")
// on weak steps, which are found by searching backwards and never stored. Small splitters go first, so a long chain
// is peeled without looking at its remainder, and the searches skip states that can no longer cause a split.

#include <algorithm>
#include <queue>

#include "checker/relate/refine/partition.hpp"
#include "checker/relate/refine/refine.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

/// A block of up to this many states first gets a try in which no search may add more states than this.
constexpr std::uint32_t short_search = 64;

class WeakSplitter {
 public:
  explicit WeakSplitter(const ir::Lts& lts)
      : lts_(lts),
        partition_(lts.state_count()),
        incoming_(incoming_edges(lts)),
        source_(edge_sources(lts)),
        tau_predecessors_(tau_predecessors(lts)),
        by_label_(label_bound(lts)),
        by_block_(lts.state_count()),
        waiting_(lts.state_count()),
        seen_(lts.state_count()) {
    for (const StateId state : states_of(lts)) {
      until_settled_.push_back(1 + tau_predecessors_[state].size());
      until_spent_.push_back(1 + incoming_[state].size());
    }
  }

  Classes run() && {
    schedule(0);
    while (!queue_.empty() && partition_.block_count() < lts_.state_count()) {
      const auto [urgency, block] = queue_.top();
      queue_.pop();
      if (!waiting_[block]) continue;
      waiting_[block] = false;
      split_by_steps_into(block, none - high_half(urgency) <= short_search ? short_search : none);
    }
    return std::move(partition_).classes();
  }

 private:
  /// Among equal costs the head of a tau chain goes first: once it is settled, later searches stop there.
  void enqueue(BlockId block, std::uint32_t cost, StateId searches_from) {
    waiting_[block] = true;
    queue_.emplace(pack(none - cost, searches_from), block);
  }

  void schedule(BlockId block) {
    const auto states = partition_.states(block);
    enqueue(block, static_cast<std::uint32_t>(states.size()), states.front());
    if (states.size() == 1) count_down(states.front());
  }

  /// If a search would add more than `most` states, the block gets another turn after the cheap ones.
  void split_by_steps_into(BlockId block, std::uint32_t most) {
    const auto states = partition_.states(block);
    reached_.assign(states.begin(), states.end());
    if (!close_backwards(until_spent_, most)) {
      enqueue(block, most + 1, states.front());
      return;
    }
    std::vector<std::pair<StateId, std::span<const EdgeId>>> groups;
    for (const auto edges : visible_edges_into_reached()) {
      groups.emplace_back(source_[*std::min_element(edges.begin(), edges.end())], edges);
    }
    std::sort(groups.begin(), groups.end(),
              [](const auto& left, const auto& right) { return left.first > right.first; });
    split_by_reached();
    for (const auto& [lowest_source, edges] : groups) {
      reached_.clear();
      for (const EdgeId edge : edges) reached_.push_back(source_[edge]);
      if (close_backwards(until_settled_, most)) {
        split_by_reached();
      } else {
        enqueue(block, most + 1, lowest_source);
      }
    }
  }

  const std::vector<std::span<const EdgeId>>& visible_edges_into_reached() {
    return by_label_.group_each(
        [&](auto add) {
          for (const StateId state : reached_) {
            for (const EdgeId edge : incoming_[state]) {
              if (lts_.edge_label[edge] != tau_label && until_settled_[source_[edge]] > 0) add(edge);
            }
          }
        },
        [&](EdgeId edge) { return lts_.edge_label[edge]; });
  }

  /// Adds what reaches `reached_` by tau steps, and drops repeats and the states whose count has run out.
  /// False if it gave up after adding more than `most`.
  bool close_backwards(const std::vector<std::uint32_t>& count, std::uint32_t most) {
    source::stop_point();
    const auto is_new = [&](StateId state) {
      if (count[state] == 0 || seen_[state] != 0) return false;
      seen_[state] = 1;
      return true;
    };
    std::erase_if(reached_, [&](StateId state) { return !is_new(state); });
    const std::size_t limit = reached_.size() + most;
    for (std::size_t next = 0; next < reached_.size() && reached_.size() <= limit; ++next) {
      for (const StateId before : tau_predecessors_[reached_[next]]) {
        if (is_new(before)) reached_.push_back(before);
      }
    }
    for (const StateId state : reached_) seen_[state] = 0;
    return reached_.size() <= limit;
  }

  void split_by_reached() {
    std::erase_if(reached_, [&](StateId state) { return partition_.is_alone(state); });
    for (const auto part : by_block_.by_block(reached_, partition_)) {
      const BlockId block = partition_.block_of(part.front());
      if (part.size() == partition_.states(block).size()) continue;
      schedule(partition_.split_off(part));
      schedule(block);
    }
  }

  /// The state is now alone in its block.
  void count_down(StateId alone) {
    std::vector<StateId> settling{alone};
    std::vector<StateId> spending;
    while (!settling.empty()) {
      const StateId state = settling.back();
      settling.pop_back();
      if (--until_settled_[state] > 0) continue;
      spending.push_back(state);
      for (const EdgeId edge : edges_of(lts_, state)) {
        (lts_.edge_label[edge] == tau_label ? settling : spending).push_back(lts_.edge_target[edge]);
      }
    }
    while (!spending.empty()) {
      const StateId state = spending.back();
      spending.pop_back();
      if (--until_spent_[state] > 0) continue;
      for (const EdgeId edge : edges_of(lts_, state)) {
        if (lts_.edge_label[edge] == tau_label) spending.push_back(lts_.edge_target[edge]);
      }
    }
  }

  const ir::Lts& lts_;
  Partition partition_;
  Adjacency incoming_;
  std::vector<StateId> source_;
  Adjacency tau_predecessors_;
  Grouper by_label_;
  Grouper by_block_;
  std::priority_queue<std::pair<std::uint64_t, BlockId>> queue_;
  std::vector<bool> waiting_;
  /// Zero once the state, and all that reach it by tau steps, are alone in their blocks.
  std::vector<std::uint32_t> until_settled_;
  /// Zero once all that reach the state by a weak step with any label are alone in their blocks.
  std::vector<std::uint32_t> until_spent_;
  std::vector<StateId> reached_;
  std::vector<std::uint8_t> seen_;
};

}  // namespace

Classes refine_weakly(const ir::Lts& lts) { return WeakSplitter(lts).run(); }

}  // namespace railcheck::relate
