#pragma once

#include "frontend/mcrl2/process/filter.hpp"

namespace railcheck::mcrl2 {

/// The most ways in which the processes of a model, or of one part of it, may step together.
inline constexpr std::size_t max_moves = 1'000'000;

/// A step as the operators see it: when it can happen and what it shows, but not where it leads.
struct Move {
  /// Which step of which operand it is made of. The caller gives these their meaning.
  struct Part {
    std::uint32_t operand = 0;
    std::uint32_t step = 0;
  };

  std::vector<ir::Variable> variables;
  ExprList guard;
  std::vector<ir::ActionTerm> actions;
  std::vector<ir::ActionTerm> hidden;
  std::vector<Part> parts;
  /// The sum of each variable.
  std::vector<source::Span> sums;

  /// Makes it happen together with `other`.
  void join(const Move& other);
};

/// Keeps down the moves of a composition that would have very many.
struct Clusterer {
  /// Gives fewer moves that do the same as these.
  std::function<std::vector<Move>(const std::vector<const Move*>&)> cluster;
  /// Is told of the moves that still multiply to very many.
  std::function<void(const std::vector<const Move*>&)> on_too_many;
};

struct Composer {
  const Symbols& symbols;
  const std::vector<ActionName>& action_names;

  NameBag names_of(const Move& move) const;
  /// The moves of a parallel composition: one from each of any operands, as far as `filter` admits them.
  std::vector<Move> merge(const std::vector<std::vector<Move>>& operands, const Filter& filter,
                          const source::Span& span, const Clusterer* clusterer = nullptr) const;
  /// `filter` is the one outside the operator.
  std::vector<Move> apply(const Process& action_operator, std::vector<Move> moves, const Filter& filter) const;
};

/// Throws source::InputError if `count` is past `max_moves`.
void check_move_count(std::size_t count, const source::Span& span);

}  // namespace railcheck::mcrl2
