// After Cleaveland, "On automatically explaining bisimulation inequivalence", and Korver, "Computing distinguishing
// formulas for branching bisimulation". The formula for two states that part in a round holds in the whole block that
// the first has after that round, and nowhere in the block of the second.

#include "checker/relate/compare/distinguish.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "checker/relate/compare/rounds.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

class Distinguisher {
 public:
  Distinguisher(const ir::Lts& lts, Equivalence equivalence)
      : lts_(lts), equivalence_(equivalence), rounds_(lts, equivalence), seen_(lts.state_count()) {}

  std::optional<Formula> run(StateId holding, StateId failing) && {
    if (!rounds_.refine_until_apart(holding, failing)) return std::nullopt;
    separate(holding, failing);
    if (gave_up_) return std::nullopt;
    return std::move(formula_);
  }

 private:
  /// For each label and block, one target.
  using Moves = std::map<std::uint64_t, StateId>;

  struct Choice {
    std::uint64_t move = 0;
    /// How many targets the other state has for the label, each of which needs a conjunct.
    std::size_t rivals = SIZE_MAX;
  };

  Formula::Id separate(StateId holding, StateId failing) {
    source::stop_point();
    gave_up_ = gave_up_ || source::stack_is_nearly_full() || formula_.parts.size() > max_formula_bytes;
    if (gave_up_) return 0;
    const std::uint32_t round = rounds_.round_of_parting(holding, failing);
    const std::tuple key{round, rounds_.block_in_round(holding, round), rounds_.block_in_round(failing, round)};
    if (const auto known = known_.find(key); known != known_.end()) return known->second;

    const Moves ours = moves_of(holding, round - 1);
    const Moves theirs = moves_of(failing, round - 1);
    const Choice forward = cheapest_move(ours, theirs);
    const Choice backward = cheapest_move(theirs, ours);
    const Formula::Id id =
        forward.rivals <= backward.rivals
            ? by_move(holding, forward.move, ours.at(forward.move), theirs)
            : formula_.add(Formula::Kind::negation, {by_move(failing, backward.move, theirs.at(backward.move), ours)});
    known_.emplace(key, id);
    return id;
  }

  static Choice cheapest_move(const Moves& ours, const Moves& theirs) {
    std::map<LabelId, std::size_t> rivals;
    for (const auto& [move, target] : theirs) ++rivals[high_half(move)];
    Choice best;
    for (const auto& [move, target] : ours) {
      if (!theirs.contains(move) && rivals[high_half(move)] < best.rivals) best = {move, rivals[high_half(move)]};
    }
    return best;
  }

  /// `state` has the move, to `target`, and `theirs` lacks it.
  Formula::Id by_move(StateId state, std::uint64_t move, StateId target, const Moves& theirs) {
    const LabelId label = high_half(move);
    std::vector<Formula::Id> afterwards = separate_from_targets(target, theirs, label);
    if (equivalence_ == Equivalence::strong) return possibly({label}, std::move(afterwards));
    std::vector<LabelId> path{Formula::any_taus};
    if (label != tau_label) path.push_back(label);
    if (equivalence_ == Equivalence::weak) {
      path.push_back(Formula::any_taus);
      return possibly(std::move(path), std::move(afterwards));
    }
    const Formula::Id staying = formula_.all_of(separate_from_targets(state, theirs, tau_label));
    if (label == divergence_label) return formula_.add(Formula::Kind::diverges, {staying});
    if (label == tau_label) afterwards.push_back(separate(target, state));
    if (formula_.is_true(staying)) return possibly(std::move(path), std::move(afterwards));
    return formula_.add(Formula::Kind::until, {staying, formula_.all_of(std::move(afterwards))}, {label});
  }

  Formula::Id possibly(std::vector<LabelId> path, std::vector<Formula::Id> afterwards) {
    return formula_.add(Formula::Kind::possibly, {formula_.all_of(std::move(afterwards))}, std::move(path));
  }

  std::vector<Formula::Id> separate_from_targets(StateId state, const Moves& moves, LabelId label) {
    std::vector<Formula::Id> conjuncts;
    for (auto move = moves.lower_bound(pack(label, 0)); move != moves.end() && high_half(move->first) == label;
         ++move) {
      conjuncts.push_back(separate(state, move->second));
    }
    return conjuncts;
  }

  Moves moves_of(StateId state, std::uint32_t round) {
    if (equivalence_ == Equivalence::weak) return weak_moves_of(state, round);
    const BlockId block = rounds_.block_in_round(state, round);
    const auto is_inert = [&](StateId target) {
      return equivalence_ != Equivalence::strong && rounds_.block_in_round(target, round) == block;
    };
    Moves moves;
    for (const StateId from : tau_closure({state}, is_inert)) {
      for (const EdgeId edge : edges_of(lts_, from)) {
        const StateId target = lts_.edge_target[edge];
        if (lts_.edge_label[edge] != tau_label || !is_inert(target)) {
          moves.emplace(pack(lts_.edge_label[edge], rounds_.block_in_round(target, round)), target);
        } else if (target == from) {
          moves.emplace(pack(divergence_label, 0), target);
        }
      }
    }
    return moves;
  }

  Moves weak_moves_of(StateId state, std::uint32_t round) {
    const auto anywhere = [](StateId /*target*/) { return true; };
    std::map<LabelId, std::vector<StateId>> targets{{tau_label, {state}}};
    for (const StateId from : tau_closure({state}, anywhere)) {
      for (const EdgeId edge : edges_of(lts_, from)) targets[lts_.edge_label[edge]].push_back(lts_.edge_target[edge]);
    }
    Moves moves;
    for (auto& [label, states] : targets) {
      for (const StateId target : tau_closure(std::move(states), anywhere)) {
        moves.emplace(pack(label, rounds_.block_in_round(target, round)), target);
      }
    }
    return moves;
  }

  template <class Allowed>
  std::vector<StateId> tau_closure(std::vector<StateId> states, Allowed allowed) {
    sort_distinct(states);
    for (const StateId state : states) seen_[state] = true;
    for (std::size_t next = 0; next < states.size(); ++next) {
      for (const EdgeId edge : edges_labelled(lts_, states[next], tau_label)) {
        const StateId target = lts_.edge_target[edge];
        if (seen_[target] || !allowed(target)) continue;
        seen_[target] = true;
        states.push_back(target);
      }
    }
    for (const StateId state : states) seen_[state] = false;
    return states;
  }

  const ir::Lts& lts_;
  Equivalence equivalence_;
  Rounds rounds_;
  Formula formula_;
  std::map<std::tuple<std::uint32_t, BlockId, BlockId>, Formula::Id> known_;
  std::vector<bool> seen_;
  bool gave_up_ = false;
};

}  // namespace

std::optional<Formula> distinguish(const ir::Lts& lts, Equivalence equivalence, StateId holding, StateId failing) {
  return Distinguisher(lts, equivalence).run(holding, failing);
}

}  // namespace railcheck::relate
