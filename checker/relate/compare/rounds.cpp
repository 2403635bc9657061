#include "checker/relate/compare/rounds.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "frontend/source/stop.hpp"

namespace railcheck::relate {

Rounds::Rounds(const ir::Lts& lts, Equivalence equivalence)
    : lts_(lts),
      equivalence_(equivalence),
      partition_(lts.state_count()),
      by_block_(lts.state_count()),
      incoming_(incoming_edges(lts)),
      source_(edge_sources(lts)),
      rank_(tau_components(lts).of_state),
      signature_(lts.state_count()),
      reached_(lts.state_count()),
      marked_(lts.state_count()) {}

bool Rounds::refine_until_apart(StateId left, StateId right) {
  std::vector<StateId> affected(lts_.state_count());
  std::iota(affected.begin(), affected.end(), 0);
  while (partition_.block_of(left) == partition_.block_of(right)) {
    if (affected.empty() || !sign(affected)) return false;
    ++round_;
    std::vector<StateId> moved;
    for (const auto states : by_block_.by_block(affected, partition_)) split(states, moved);
    affected = affected_by(moved);
  }
  return true;
}

bool Rounds::sign(std::vector<StateId>& states) {
  std::sort(states.begin(), states.end(), [&](StateId a, StateId b) { return pack(rank_[a], a) < pack(rank_[b], b); });
  const auto is_within_limits = [&] {
    return stored_moves_ <= max_stored_moves && gathered_moves_ <= max_gathered_moves;
  };
  if (equivalence_ == Equivalence::weak) {
    for (const StateId state : states) {
      reached_[state] = intern(blocks_reached(state));
      if (!is_within_limits()) return false;
    }
  }
  for (const StateId state : states) {
    signature_[state] = intern(signature_of(state));
    if (!is_within_limits()) return false;
  }
  return true;
}

/// As tau moves.
Rounds::Moves Rounds::blocks_reached(StateId state) const {
  Moves blocks{pack(tau_label, partition_.block_of(state))};
  for (const EdgeId edge : edges_labelled(lts_, state, tau_label)) {
    const Moves& further = *reached_[lts_.edge_target[edge]];
    blocks.insert(blocks.end(), further.begin(), further.end());
  }
  return blocks;
}

Rounds::Moves Rounds::signature_of(StateId state) const {
  const bool weak = equivalence_ == Equivalence::weak;
  Moves moves;
  if (weak) moves.push_back(pack(tau_label, partition_.block_of(state)));
  for (const EdgeId edge : edges_of(lts_, state)) {
    const LabelId label = lts_.edge_label[edge];
    const StateId target = lts_.edge_target[edge];
    const bool hidden = label == tau_label && equivalence_ != Equivalence::strong;
    if (hidden && target == state) {
      moves.push_back(pack(divergence_label, 0));
    } else if (hidden && (weak || partition_.block_of(target) == partition_.block_of(state))) {
      moves.insert(moves.end(), signature_[target]->begin(), signature_[target]->end());
    } else if (weak) {
      for (const std::uint64_t move : *reached_[target]) moves.push_back(pack(label, low_half(move)));
    } else {
      moves.push_back(pack(label, partition_.block_of(target)));
    }
  }
  return moves;
}

const Rounds::Moves* Rounds::intern(Moves moves) {
  source::stop_point();
  gathered_moves_ += 1 + moves.size();
  sort_distinct(moves);
  // Inserting a copy leaves the spare capacity behind.
  const auto [entry, added] = interned_.insert(moves);
  if (added) stored_moves_ += moves.size();
  return &*entry;
}

/// The block's other states keep their common signature, which names no new block and so differs from these.
void Rounds::split(std::span<const StateId> signed_states, std::vector<StateId>& moved) {
  const BlockId block = partition_.block_of(signed_states.front());
  if (partition_.is_alone(signed_states.front())) return;
  std::unordered_map<const Moves*, std::size_t> part_of;
  std::vector<std::vector<StateId>> parts;
  for (const StateId state : signed_states) {
    const auto [entry, added] = part_of.try_emplace(signature_[state], parts.size());
    if (added) parts.emplace_back();
    parts[entry->second].push_back(state);
  }
  const auto largest =
      std::max_element(parts.begin(), parts.end(), [](const auto& a, const auto& b) { return a.size() < b.size(); });
  if (partition_.states(block).size() - signed_states.size() < largest->size()) {
    largest->clear();
    for (const StateId state : partition_.states(block)) {
      if (!part_of.contains(signature_[state])) largest->push_back(state);
    }
  }
  for (const auto& part : parts) {
    if (part.empty()) continue;
    partition_.split_off(part);
    origins_.push_back({block, round_});
    moved.insert(moved.end(), part.begin(), part.end());
  }
}

std::vector<StateId> Rounds::affected_by(const std::vector<StateId>& moved) {
  std::vector<StateId> affected;
  const auto add = [&](StateId state) {
    if (!marked_[state]) affected.push_back(state);
    marked_[state] = true;
  };
  const auto add_predecessors = [&](StateId state, bool inheriting_only) {
    for (const EdgeId edge : incoming_[state]) {
      const bool inherits =
          lts_.edge_label[edge] == tau_label &&
          (equivalence_ == Equivalence::weak || partition_.block_of(source_[edge]) == partition_.block_of(state));
      if (inherits || !inheriting_only) add(source_[edge]);
    }
  };
  const auto add_heirs = [&] {
    for (std::size_t next = 0; next < affected.size(); ++next) add_predecessors(affected[next], true);
  };
  const bool abstracts = equivalence_ != Equivalence::strong;
  if (abstracts) std::for_each(moved.begin(), moved.end(), add);
  if (equivalence_ == Equivalence::weak) add_heirs();
  for (const StateId state : std::vector<StateId>(abstracts ? affected : moved)) add_predecessors(state, false);
  if (abstracts) add_heirs();
  for (const StateId state : affected) marked_[state] = false;
  return affected;
}

BlockId Rounds::block_in_round(StateId state, std::uint32_t round) const {
  BlockId block = partition_.block_of(state);
  while (origins_[block].round > round) block = origins_[block].parent;
  return block;
}

std::uint32_t Rounds::round_of_parting(StateId left, StateId right) const {
  BlockId one = partition_.block_of(left);
  BlockId other = partition_.block_of(right);
  std::uint32_t round = 0;
  while (one != other) {
    BlockId& younger = one > other ? one : other;
    round = origins_[younger].round;
    younger = origins_[younger].parent;
  }
  return round;
}

}  // namespace railcheck::relate
