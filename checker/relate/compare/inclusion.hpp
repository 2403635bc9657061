#pragma once

#include <optional>

#include "checker/relate/graphs.hpp"
#include "checker/relate/relation.hpp"

namespace railcheck::relate {

/// One side of a comparison. Each state's edges are distinct and in the order of label and target.
struct Behaviour {
  const ir::Lts* lts = nullptr;
  StateId initial = 0;
  /// The states whose edges are not known yet.
  Interval open;

  bool is_open(StateId state) const { return state >= open.first && state < open.last; }
};

/// An observation of the implementation that cannot be made of the specification.
struct Counterexample {
  enum class Kind { trace, refusal, divergence };

  Kind kind = Kind::trace;
  /// The implementation's run from its initial state as packed labels and targets, with its tau steps.
  std::vector<std::uint64_t> run;
  /// What is observed of the run.
  std::vector<LabelId> trace;
  /// For a trace, what the specification can do in place of the last action. For a refusal, actions of which the
  /// implementation offers none, and each stable state of the specification offers one.
  std::vector<LabelId> expected;
};

struct InclusionLimits {
  /// Roughly, how many edges may be followed.
  std::uint64_t work = UINT64_MAX;
  /// Look only for traces that are shorter than this.
  std::size_t length = SIZE_MAX;
};

struct InclusionOutcome {
  std::optional<Counterexample> counterexample;
  /// Neither an open state nor the limit on work got in the way: the counterexample is a shortest, or there is none.
  bool certain = true;
};

/// `twins`, if not empty, has for each state of the implementation one of the specification that behaves alike.
InclusionOutcome check_inclusion(const Behaviour& implementation, const Behaviour& specification,
                                 Observation observation, InclusionLimits limits = {},
                                 std::span<const StateId> twins = {});

}  // namespace railcheck::relate
