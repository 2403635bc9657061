#pragma once

#include <vector>

#include "frontend/ir/lts.hpp"

namespace railcheck::relate {

enum class Equivalence { strong, branching, divergence_preserving_branching, weak };

/// Whether ERROR, proper ends and deadlocks are told apart. None of them has a transition.
enum class Endings {
  /// One class holds all three, as when other tools count a quotient.
  merged,
  /// The quotient has the same safety and deadlock verdicts as far as the equivalence keeps them.
  apart,
};

/// A partition of the states. Classes are numbered in the order of their first states.
struct Classes {
  std::vector<ir::StateId> of_state;
  ir::StateId count = 0;
};

/// These three throw source::Stopped after a stop request.
Classes classify(const ir::Lts& lts, Equivalence equivalence, Endings endings = Endings::merged);

/// One state for each class, with distinct transitions in the order of label and target. Except under strong
/// bisimilarity, tau steps inside a class disappear; where divergence is preserved it stays as one tau loop.
ir::Lts quotient(const ir::Lts& lts, const Classes& classes, Equivalence equivalence);

ir::Lts minimise(const ir::Lts& lts, Equivalence equivalence, Endings endings = Endings::merged);

}  // namespace railcheck::relate
