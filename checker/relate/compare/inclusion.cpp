// Laveaux, Groote and Willemse, "Correct and efficient antichain algorithms for refinement checking". The search pairs
// a state of the implementation with the set of states that the specification can be in after the same trace. It goes
// layer by layer, by the length of the trace, and drops a pair if the same state was met with a subset.

#include "checker/relate/compare/inclusion.hpp"

#include <algorithm>

#include "checker/relate/compare/subsets.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

class AntichainSearch {
 public:
  AntichainSearch(const Behaviour& implementation, const Behaviour& specification, Observation observation,
                  std::span<const StateId> twins)
      : implementation_(implementation),
        lts_(*implementation.lts),
        specification_(*specification.lts),
        observation_(observation),
        twins_(twins),
        subsets_(specification, is_weak()),
        first_subset_(lts_.state_count(), none),
        met_again_(lts_.state_count()) {
    if (observation == Observation::failures_divergences) {
      implementation_diverges_ = on_tau_cycle(lts_);
      specification_diverges_ = on_tau_cycle(specification_);
    }
  }

  InclusionOutcome run(InclusionLimits limits) && {
    limits_ = limits;
    add({implementation_.initial, subsets_.initial(), none, none});
    std::uint32_t layer = 0;
    for (std::size_t length = 0; layer < pairs_.size() && length < limits.length; ++length) {
      // The whole layer is found before the next is begun, so that no longer trace hides a shorter one.
      for (std::uint32_t index = layer; index < pairs_.size(); ++index) {
        if (!has_work_left() || !visit(index)) return std::move(outcome_);
      }
      if (length + 1 == limits.length) break;
      const auto next_layer = static_cast<std::uint32_t>(pairs_.size());
      for (std::uint32_t index = layer; index < next_layer; ++index) drop_if_superseded(index);
      for (; layer < next_layer; ++layer) {
        if (!has_work_left() || !follow_visible_steps(layer)) return std::move(outcome_);
      }
    }
    return std::move(outcome_);
  }

 private:
  struct Pair {
    StateId state;
    /// `none` once the pair is dropped.
    SubsetId subset;
    std::uint32_t parent;
    /// From the parent.
    EdgeId edge;
  };
  struct Stored {
    SubsetId subset;
    std::uint32_t next;
  };

  bool is_weak() const { return observation_ != Observation::traces; }

  bool has_work_left() {
    source::stop_point();
    if (work_ + subsets_.work() <= limits_.work) return true;
    outcome_.certain = false;
    return false;
  }

  /// A smaller subset may have come later in the same layer.
  void drop_if_superseded(std::uint32_t index) {
    Pair& pair = pairs_[index];
    if (pair.subset == none || subsets_.members(pair.subset).size() == 1) return;
    if (is_subsumed(pair.state, pair.subset, true)) pair.subset = none;
  }

  /// These two return false once there is a counterexample.
  bool visit(std::uint32_t index) {
    if (is_weak()) drop_if_superseded(index);
    const Pair pair = pairs_[index];
    if (pair.subset == none) return true;
    if (observation_ == Observation::failures_divergences && implementation_diverges_[pair.state]) {
      return fail(Counterexample::Kind::divergence, index, none, {});
    }
    if (!is_weak()) return true;
    const Interval hidden = edges_labelled(lts_, pair.state, tau_label);
    for (const EdgeId edge : hidden) add({lts_.edge_target[edge], pair.subset, index, edge});
    if (hidden.size() > 0 || observation_ == Observation::weak_traces) return true;
    auto refused = refusal(pair);
    return !refused || fail(Counterexample::Kind::refusal, index, none, std::move(*refused));
  }

  bool follow_visible_steps(std::uint32_t index) {
    const Pair pair = pairs_[index];
    if (pair.subset == none) return true;
    for (const EdgeId edge : edges_of(lts_, pair.state)) {
      const LabelId label = lts_.edge_label[edge];
      if (label == tau_label && is_weak()) continue;
      const SubsetId subset = subsets_.after(pair.subset, label);
      if (subset == none) return fail(Counterexample::Kind::trace, index, edge, offered_by(pair.subset));
      add({lts_.edge_target[edge], subset, index, edge});
    }
    return true;
  }

  void add(const Pair& pair) {
    ++work_;
    if (first_subset_[pair.state] == pair.subset) return;
    const auto members = subsets_.members(pair.subset);
    if (!twins_.empty() && std::binary_search(members.begin(), members.end(), twins_[pair.state])) return;
    if (allows_anything(members) || is_subsumed(pair.state, pair.subset, false)) return;
    if (implementation_.is_open(pair.state) || subsets_.has_open_member(pair.subset)) {
      outcome_.certain = false;
      return;
    }
    if (pairs_.size() == none) throw source::Stopped(source::StopReason::max_states);
    pairs_.push_back(pair);
    if (first_subset_[pair.state] == none) {
      first_subset_[pair.state] = pair.subset;
      return;
    }
    met_again_[pair.state] = true;
    std::uint32_t& head = by_least_member_.try_emplace(pack(pair.state, members.front()), none).first.value();
    stored_.push_back({pair.subset, head});
    head = static_cast<std::uint32_t>(stored_.size() - 1);
  }

  /// After a divergence, failures-divergence semantics asks nothing more.
  bool allows_anything(std::span<const StateId> members) {
    if (specification_diverges_.empty()) return false;
    work_ += members.size();
    return std::any_of(members.begin(), members.end(),
                       [&](StateId state) -> bool { return specification_diverges_[state]; });
  }

  bool is_subsumed(StateId state, SubsetId subset, bool strictly) {
    if (first_subset_[state] == none) return false;
    const auto members = subsets_.members(subset);
    const auto is_inside = [&](SubsetId other) {
      const auto others = subsets_.members(other);
      ++work_;
      if (other == subset) return !strictly;
      return others.size() < members.size() &&
             std::includes(members.begin(), members.end(), others.begin(), others.end());
    };
    if (is_inside(first_subset_[state])) return true;
    if (!met_again_[state]) return false;
    for (const StateId least : members) {
      ++work_;
      const auto head = by_least_member_.find(pack(state, least));
      if (head == by_least_member_.end()) continue;
      for (std::uint32_t entry = head->second; entry != none; entry = stored_[entry].next) {
        if (is_inside(stored_[entry].subset)) return true;
      }
    }
    return false;
  }

  /// The pair's state is stable. Nothing if some stable state of the specification offers no more than it does.
  std::optional<std::vector<LabelId>> refusal(const Pair& pair) {
    std::vector<LabelId> refused;
    for (const StateId state : subsets_.members(pair.subset)) {
      const Interval edges = edges_of(specification_, state);
      work_ += 1 + edges.size();
      if (edges.size() > 0 && specification_.edge_label[edges.first] == tau_label) continue;
      const std::size_t before = refused.size();
      for (const EdgeId edge : edges) {
        const LabelId label = specification_.edge_label[edge];
        if (edges_labelled(lts_, pair.state, label).size() == 0) refused.push_back(label);
      }
      if (refused.size() == before) return std::nullopt;
    }
    sort_distinct(refused);
    return refused;
  }

  std::vector<LabelId> offered_by(SubsetId subset) const {
    std::vector<LabelId> labels;
    for (const StateId state : subsets_.members(subset)) {
      for (const EdgeId edge : edges_of(specification_, state)) labels.push_back(specification_.edge_label[edge]);
    }
    sort_distinct(labels);
    if (is_weak()) std::erase(labels, tau_label);
    return labels;
  }

  bool fail(Counterexample::Kind kind, std::uint32_t index, EdgeId last, std::vector<LabelId> expected) {
    std::vector<EdgeId> edges;
    if (last != none) edges.push_back(last);
    for (; pairs_[index].parent != none; index = pairs_[index].parent) edges.push_back(pairs_[index].edge);
    std::reverse(edges.begin(), edges.end());
    Counterexample found{kind, {}, {}, std::move(expected)};
    for (const EdgeId edge : edges) {
      found.run.push_back(pack(lts_.edge_label[edge], lts_.edge_target[edge]));
      if (lts_.edge_label[edge] != tau_label || !is_weak()) found.trace.push_back(lts_.edge_label[edge]);
    }
    outcome_.counterexample = std::move(found);
    return false;
  }

  Behaviour implementation_;
  const ir::Lts& lts_;
  const ir::Lts& specification_;
  Observation observation_;
  std::span<const StateId> twins_;
  Subsets subsets_;
  std::vector<bool> implementation_diverges_;
  std::vector<bool> specification_diverges_;
  std::vector<Pair> pairs_;
  /// Most states are met with one subset only. The others are listed under the state and their least member.
  std::vector<SubsetId> first_subset_;
  std::vector<bool> met_again_;
  tsl::robin_map<std::uint64_t, std::uint32_t, WordHash> by_least_member_;
  std::vector<Stored> stored_;
  InclusionLimits limits_;
  std::uint64_t work_ = 0;
  InclusionOutcome outcome_;
};

}  // namespace

InclusionOutcome check_inclusion(const Behaviour& implementation, const Behaviour& specification,
                                 Observation observation, InclusionLimits limits, std::span<const StateId> twins) {
  return AntichainSearch(implementation, specification, observation, twins).run(limits);
}

}  // namespace railcheck::relate
