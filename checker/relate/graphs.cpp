#include "checker/relate/graphs.hpp"

#include <algorithm>
#include <numeric>

#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

/// A counting sort. `each_pair` calls its argument with every key and item, and is run twice.
template <class EachPair>
Adjacency gather_by_key(std::uint32_t key_count, EachPair each_pair) {
  Adjacency result;
  result.first.assign(std::size_t{key_count} + 2, 0);
  each_pair([&](std::uint32_t key, std::uint32_t /*item*/) { ++result.first[key + 2]; });
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  source::stop_point();
  result.items.resize(result.first.back());
  each_pair([&](std::uint32_t key, std::uint32_t item) { result.items[result.first[key + 1]++] = item; });
  result.first.pop_back();
  return result;
}

/// Tarjan, "Depth-first search and linear graph algorithms", with an explicit stack.
class TauComponentSearch {
 public:
  explicit TauComponentSearch(const ir::Lts& lts) : lts_(lts), order_(lts.state_count(), none) {
    components_.of_state.assign(lts.state_count(), none);
  }

  Classes run() && {
    for (const StateId root : states_of(lts_)) {
      if (order_[root] == none) enter(root);
      while (!path_.empty()) advance();
    }
    return std::move(components_);
  }

 private:
  struct Frame {
    StateId state;
    EdgeId next_edge;
    std::uint32_t lowest;
  };

  void enter(StateId state) {
    source::stop_point();
    order_[state] = entered_++;
    open_.push_back(state);
    path_.push_back({state, lts_.first_edge[state], order_[state]});
  }

  void advance() {
    Frame& frame = path_.back();
    while (frame.next_edge < lts_.first_edge[frame.state + 1]) {
      const EdgeId edge = frame.next_edge++;
      if (lts_.edge_label[edge] != tau_label) continue;
      const StateId target = lts_.edge_target[edge];
      if (order_[target] == none) {
        enter(target);
        return;
      }
      if (components_.of_state[target] == none) frame.lowest = std::min(frame.lowest, order_[target]);
    }
    leave();
  }

  void leave() {
    const Frame frame = path_.back();
    path_.pop_back();
    if (frame.lowest < order_[frame.state]) {
      path_.back().lowest = std::min(path_.back().lowest, frame.lowest);
      return;
    }
    while (components_.of_state[frame.state] == none) {
      components_.of_state[open_.back()] = components_.count;
      open_.pop_back();
    }
    ++components_.count;
  }

  const ir::Lts& lts_;
  std::vector<std::uint32_t> order_;
  std::vector<StateId> open_;
  std::vector<Frame> path_;
  std::uint32_t entered_ = 0;
  Classes components_;
};

}  // namespace

void sort_distinct(std::vector<std::uint64_t>& words) {
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
}

void sort_distinct(std::vector<std::uint32_t>& words) {
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
}

Interval edges_labelled(const ir::Lts& lts, StateId state, LabelId label) {
  const auto labels = lts.edge_label.begin();
  const auto [first, last] =
      std::equal_range(labels + lts.first_edge[state], labels + lts.first_edge[state + 1], label);
  return {static_cast<EdgeId>(first - labels), static_cast<EdgeId>(last - labels)};
}

void append_state(ir::Lts& lts, std::vector<std::uint64_t>& moves) {
  source::stop_point();
  sort_distinct(moves);
  for (const std::uint64_t move : moves) {
    lts.edge_label.push_back(high_half(move));
    lts.edge_target.push_back(low_half(move));
  }
  lts.first_edge.push_back(lts.edge_count());
}

LabelId label_bound(const ir::Lts& lts) {
  return lts.edge_label.empty() ? 1 : *std::max_element(lts.edge_label.begin(), lts.edge_label.end()) + 1;
}

Adjacency incoming_edges(const ir::Lts& lts) {
  return gather_by_key(lts.state_count(), [&](auto add) {
    for (EdgeId edge = 0; edge < lts.edge_count(); ++edge) add(lts.edge_target[edge], edge);
  });
}

Adjacency tau_predecessors(const ir::Lts& lts) {
  return gather_by_key(lts.state_count(), [&](auto add) {
    for (const StateId state : states_of(lts)) {
      for (const EdgeId edge : edges_of(lts, state)) {
        if (lts.edge_label[edge] == tau_label) add(lts.edge_target[edge], state);
      }
    }
  });
}

Adjacency members_of(const Classes& classes) {
  return gather_by_key(classes.count, [&](auto add) {
    for (StateId state = 0; state < classes.of_state.size(); ++state) add(classes.of_state[state], state);
  });
}

std::vector<StateId> edge_sources(const ir::Lts& lts) {
  std::vector<StateId> sources(lts.edge_count());
  for (const StateId state : states_of(lts)) {
    for (const EdgeId edge : edges_of(lts, state)) sources[edge] = state;
  }
  return sources;
}

Classes tau_components(const ir::Lts& lts) { return TauComponentSearch(lts).run(); }

std::vector<bool> on_tau_cycle(const ir::Lts& lts) {
  const std::vector<StateId> component = tau_components(lts).of_state;
  std::vector<bool> cyclic(lts.state_count());
  for (const StateId state : states_of(lts)) {
    for (const EdgeId edge : edges_of(lts, state)) {
      if (lts.edge_label[edge] == tau_label && component[lts.edge_target[edge]] == component[state]) {
        cyclic[state] = true;
      }
    }
  }
  return cyclic;
}

ir::Lts side_by_side(const ir::Lts& left, const ir::Lts& right) {
  if (std::uint64_t{left.edge_count()} + right.edge_count() >= none) {
    throw source::Stopped(source::StopReason::max_states);
  }
  ir::Lts both;
  both.first_edge.reserve(left.first_edge.size() + right.state_count());
  both.edge_target.reserve(left.edge_count() + right.edge_count());
  both.edge_label.reserve(left.edge_count() + right.edge_count());
  for (const ir::Lts* side : {&left, &right}) {
    const StateId states_before = both.state_count();
    const EdgeId edges_before = both.edge_count();
    for (const StateId state : states_of(*side)) both.first_edge.push_back(edges_before + side->first_edge[state + 1]);
    for (const StateId target : side->edge_target) both.edge_target.push_back(states_before + target);
    both.edge_label.insert(both.edge_label.end(), side->edge_label.begin(), side->edge_label.end());
  }
  return both;
}

ir::Lts contract(const ir::Lts& lts, const Classes& classes, std::span<const std::uint64_t> loops) {
  const Adjacency members = members_of(classes);
  ir::Lts result;
  // Pages that are never written take no memory, and growing would copy.
  result.edge_target.reserve(lts.edge_count() + loops.size());
  result.edge_label.reserve(lts.edge_count() + loops.size());
  std::vector<std::uint64_t> moves;
  for (StateId merged = 0; merged < classes.count; ++merged) {
    moves.clear();
    for (const StateId state : members[merged]) {
      for (const EdgeId edge : edges_of(lts, state)) {
        const StateId target = classes.of_state[lts.edge_target[edge]];
        if (lts.edge_label[edge] != tau_label || target != merged) moves.push_back(pack(lts.edge_label[edge], target));
      }
    }
    for (; !loops.empty() && high_half(loops.front()) == merged; loops = loops.subspan(1)) {
      moves.push_back(pack(low_half(loops.front()), merged));
    }
    append_state(result, moves);
  }
  return result;
}

}  // namespace railcheck::relate
