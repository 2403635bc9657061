#include "checker/relate/compare.hpp"

#include <algorithm>

#include "checker/relate/compare/decide.hpp"
#include "checker/relate/compare/meeting.hpp"
#include "checker/relate/compare/subsets.hpp"

namespace railcheck::relate {
namespace {

Difference::Kind kind_of(const Counterexample& counterexample) {
  if (counterexample.kind == Counterexample::Kind::refusal) return Difference::Kind::refusal;
  return counterexample.kind == Counterexample::Kind::trace ? Difference::Kind::trace : Difference::Kind::divergence;
}

Vacuity vacuity_of(const Meeting& meeting, const Relation& relation) {
  if (relation.observation != Observation::failures_divergences) {
    return meeting.shows_anything(left_side) ? Vacuity::none : Vacuity::nothing_visible;
  }
  // Hiding everything is the usual way to ask whether a model can diverge, so here that is a real question.
  const Behaviour right = meeting.behaviours()[right_side];
  const std::vector<bool> diverges = on_tau_cycle(*right.lts);
  Subsets subsets(right, true);
  for (const StateId state : subsets.members(subsets.initial())) {
    if (diverges[state]) return Vacuity::allows_anything;
  }
  return Vacuity::none;
}

void write_formulas(const Meeting& meeting, const Formula& formula, Difference& difference) {
  for (const std::size_t side : {left_side, right_side}) {
    std::unordered_map<LabelId, std::string> spelt;
    const auto text = to_text(formula, [&](LabelId label) {
      const auto [entry, added] = spelt.try_emplace(label);
      if (added) entry->second = meeting.spell(label, side);
      difference.formula_needs_export = difference.formula_needs_export || meeting.is_added(label);
      return entry->second;
    });
    if (!text) {
      difference.formulas = {};
      return;
    }
    difference.formulas[side] = *text;
  }
}

Difference describe_evidence(const Meeting& meeting, const Evidence& evidence) {
  const source::StopShield shield;
  Difference difference;
  difference.side = evidence.side;
  difference.shortest = evidence.shortest;
  if (const auto& found = evidence.counterexample) {
    difference.kind = kind_of(*found);
    for (const LabelId label : found->trace) difference.trace.push_back(meeting.name(label));
    for (const LabelId label : found->expected) difference.expected.push_back(meeting.name(label));
    std::sort(difference.expected.begin(), difference.expected.end());
    difference.run = meeting.replay(*found, evidence.side);
  }
  if (evidence.formula) write_formulas(meeting, *evidence.formula, difference);
  return difference;
}

/// Compares ever larger parts of the two state spaces, so that an early difference costs little and is found even if
/// a side has no end.
class Comparer {
 public:
  Comparer(const ir::Model& left, const ir::Model& right, CompareOptions options, source::Diagnostics& diagnostics)
      : models_{&left, &right}, options_(std::move(options)), diagnostics_(diagnostics) {}

  Comparison run() && {
    options_.search.reduction = false;
    options_.search.strategy = search::Strategy::breadth_first;
    options_.stages.push_back(UINT64_MAX);
    try {
      for (const std::uint64_t size : options_.stages) {
        const bool left_grew = explore(left_side, size);
        const bool right_grew = explore(right_side, size);
        if (left_grew || right_grew) compare_explored();
        if (result_.related && (!result_.difference || result_.difference->shortest)) break;
      }
    } catch (const source::Stopped& stopped) {
      result_.stop = stopped.reason();
    }
    if (result_.related) result_.stop = source::StopReason::none;
    return std::move(result_);
  }

 private:
  /// False if there is no more to see of this side.
  bool explore(std::size_t side, std::uint64_t size) {
    search::Statistics& statistics = result_.explored[side];
    if (graphs_[side] && (graphs_[side]->complete() || statistics.stop != source::StopReason::none)) return false;
    graphs_[side].reset();
    search::Goals goals;
    goals.graph = true;
    goals.exhaustive = size == UINT64_MAX;
    if (!goals.exhaustive) goals.graph_suffices = [size](const search::Graph& part) { return part.expanded >= size; };
    search::Outcome outcome = search::search(models_[side]->system, goals, options_.search);
    if (const auto& failure = outcome.failure) {
      throw source::InputError(failure->diagnostic.code, failure->diagnostic.span, failure->diagnostic.message);
    }
    outcome.statistics.seconds += statistics.seconds;
    statistics = outcome.statistics;
    graphs_[side] = std::move(outcome.graph);
    statistics.complete = graphs_[side] && graphs_[side]->complete();
    if (statistics.stop == source::StopReason::none) return true;

    // What fits under the limit on states may still show a difference.
    result_.stop = statistics.stop;
    if (statistics.stop != source::StopReason::max_states || !graphs_[side]) throw source::Stopped(statistics.stop);
    if (source::stop_requested() == source::StopReason::max_states) source::clear_stop();
    return true;
  }

  std::array<Explored, 2> explored() const {
    return {Explored{models_[left_side], &*graphs_[left_side]}, Explored{models_[right_side], &*graphs_[right_side]}};
  }

  void compare_explored() {
    if (compare_with_endings()) prefer_difference_in_actions();
  }

  /// Returns whether the difference rests on added last steps, and might do without them.
  bool compare_with_endings() {
    const Meeting meeting(explored(), options_.labels, Endings::apart);
    for (const std::size_t side : {left_side, right_side}) result_.only_actions[side] = meeting.only_on(side);
    if (graphs_[left_side]->complete() && graphs_[right_side]->complete()) {
      options_.labels.warn_of_unused(meeting.spellings(), diagnostics_);
    }
    const Decision decision = decide(meeting.behaviours(), options_.relation);
    if (!decision.related) return false;
    if (*decision.related) {
      result_.vacuity = vacuity_of(meeting, options_.relation);
      result_.related = true;
      return false;
    }
    result_.difference = describe_evidence(meeting, decision.evidence);
    result_.related = false;
    return result_.difference->formula_needs_export && !meeting.has_own_ending_step();
  }

  /// Such a difference has a formula that can be checked on the models themselves.
  void prefer_difference_in_actions() {
    const Meeting meeting(explored(), options_.labels, Endings::merged);
    const Decision decision = decide(meeting.behaviours(), options_.relation);
    if (decision.related != false) return;
    Difference difference = describe_evidence(meeting, decision.evidence);
    const bool longer = difference.trace.size() > result_.difference->trace.size();
    if (!longer) result_.difference = std::move(difference);
  }

  std::array<const ir::Model*, 2> models_;
  CompareOptions options_;
  source::Diagnostics& diagnostics_;
  std::array<std::optional<search::Graph>, 2> graphs_;
  Comparison result_;
};

}  // namespace

Comparison compare(const ir::Model& left, const ir::Model& right, CompareOptions options,
                   source::Diagnostics& diagnostics) {
  return Comparer(left, right, std::move(options), diagnostics).run();
}

}  // namespace railcheck::relate
