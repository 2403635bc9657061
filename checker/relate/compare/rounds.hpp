#pragma once

#include <unordered_set>

#include "checker/relate/refine/partition.hpp"

namespace railcheck::relate {

/// How many moves the signatures of an explanation may hold, and how many may be gathered on the way.
inline constexpr std::uint64_t max_stored_moves = std::uint64_t{1} << 27U;
inline constexpr std::uint64_t max_gathered_moves = std::uint64_t{1} << 30U;

/// Stands for a tau loop in a signature.
inline constexpr LabelId divergence_label = none - 1;

/// Signature refinement that remembers every round. Two states that part in round r differ in a move into a block of
/// round r - 1. A round looks only at the states near a change, and the largest part of a block keeps its number
/// (Jacobs and Wißmann, "Fast coalgebraic bisimilarity minimization").
class Rounds {
 public:
  /// `lts` must be a quotient by the equivalence.
  Rounds(const ir::Lts& lts, Equivalence equivalence);

  /// False if that would go past the limits.
  bool refine_until_apart(StateId left, StateId right);

  BlockId block_in_round(StateId state, std::uint32_t round) const;
  /// The two must be apart by now.
  std::uint32_t round_of_parting(StateId left, StateId right) const;

 private:
  using Moves = std::vector<std::uint64_t>;
  struct Origin {
    BlockId parent;
    std::uint32_t round;
  };

  bool sign(std::vector<StateId>& states);
  Moves blocks_reached(StateId state) const;
  Moves signature_of(StateId state) const;
  const Moves* intern(Moves moves);
  void split(std::span<const StateId> signed_states, std::vector<StateId>& moved);
  std::vector<StateId> affected_by(const std::vector<StateId>& moved);

  const ir::Lts& lts_;
  Equivalence equivalence_;
  Partition partition_;
  Grouper by_block_;
  Adjacency incoming_;
  std::vector<StateId> source_;
  /// A tau edge leads to a lower rank, or is a loop.
  std::vector<StateId> rank_;
  std::vector<Origin> origins_{{none, 0}};
  std::uint32_t round_ = 0;
  std::unordered_set<Moves, WordHash> interned_;
  std::vector<const Moves*> signature_;
  std::vector<const Moves*> reached_;
  std::vector<bool> marked_;
  std::uint64_t stored_moves_ = 0;
  std::uint64_t gathered_moves_ = 0;
};

}  // namespace railcheck::relate
