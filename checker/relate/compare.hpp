#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "checker/relate/labels/label_map.hpp"
#include "checker/relate/relation.hpp"
#include "checker/search/search.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::relate {

struct CompareOptions {
  Relation relation = all_relations().front();
  LabelMap labels;
  /// The limits are for each side.
  search::Options search;
  /// The sides are explored to about each of these sizes in turn, and then to the end, until there is a verdict.
  std::vector<std::uint64_t> stages{50'000, 500'000};
};

/// Something that one side can do and the other cannot. Labels are as they are after renaming and hiding.
struct Difference {
  enum class Kind {
    trace,
    /// After the trace, the side can be stable and offer none of `expected`.
    refusal,
    /// After the trace, the side can take hidden steps for ever.
    divergence,
    /// No trace shows it, only a formula.
    branching,
  };

  Kind kind = Kind::branching;
  std::size_t side = left_side;
  std::vector<std::string> trace;
  /// For a trace: what the other side can do in place of the last action.
  std::vector<std::string> expected;
  bool shortest = true;
  /// The trace on the side's own model, replayed on the reference interpreter.
  std::optional<eval::Trace> run;
  /// One formula in the actions of each model. It holds on `side` only. Empty if it would be too large.
  std::array<std::string, 2> formulas;
  /// It speaks of a proper end or ERROR, which are steps only in the .aut export of an FSP model.
  bool formula_needs_export = false;
};

/// Why it says nothing that two models are related.
enum class Vacuity {
  none,
  /// No action of the left side is visible.
  nothing_visible,
  /// The right side can diverge at the start, so everything is a failures-divergence refinement of it.
  allows_anything,
};

struct Comparison {
  /// Nothing if a limit or an interrupt came first.
  std::optional<bool> related;
  source::StopReason stop = source::StopReason::none;
  Vacuity vacuity = Vacuity::none;
  std::array<search::Statistics, 2> explored;
  /// For each side, what it does that the other is known never to do.
  std::array<std::vector<std::string>, 2> only_actions;
  std::optional<Difference> difference;
};

/// Warnings go to `diagnostics`. Throws source::InputError if a model cannot be evaluated in some state.
Comparison compare(const ir::Model& left, const ir::Model& right, CompareOptions options,
                   source::Diagnostics& diagnostics);

}  // namespace railcheck::relate
