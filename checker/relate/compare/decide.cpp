#include "checker/relate/compare/decide.hpp"

#include "checker/relate/compare/distinguish.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

/// Enough to find a trace in systems that are nearly deterministic, and no dearer than minimising them.
std::uint64_t modest_work(const std::array<Behaviour, 2>& sides) {
  return 100'000 + 8 * (std::uint64_t{sides[0].lts->edge_count()} + sides[1].lts->edge_count());
}

/// Both sides as one system, with its classes.
class Union {
 public:
  Union(const std::array<Behaviour, 2>& sides, Equivalence equivalence)
      : sides_(sides),
        equivalence_(equivalence),
        lts_(side_by_side(*sides[0].lts, *sides[1].lts)),
        classes_(classify(lts_, equivalence)) {}

  std::span<const StateId> classes_of(std::size_t side) const {
    return std::span(classes_.of_state)
        .subspan(side == 0 ? 0 : sides_[0].lts->state_count(), sides_[side].lts->state_count());
  }
  StateId initial_class(std::size_t side) const { return classes_of(side)[sides_[side].initial]; }

  /// From here on, the states of `lts` are the classes.
  void minimise() { lts_ = quotient(lts_, classes_, equivalence_); }
  const ir::Lts& lts() const { return lts_; }

 private:
  std::array<Behaviour, 2> sides_;
  Equivalence equivalence_;
  ir::Lts lts_;
  Classes classes_;
};

/// Looks for a shortest observation that only one side has. Returns whether the answer is certain.
bool compare_observations(const std::array<Behaviour, 2>& sides, const Relation& relation, std::uint64_t work,
                          const Union* minimised, Evidence& evidence) {
  bool certain = true;
  for (std::size_t side = 0; side < (relation.kind == RelationKind::inclusion ? 1 : 2); ++side) {
    const InclusionLimits limits{work, evidence.counterexample ? evidence.counterexample->trace.size() : SIZE_MAX};
    const Behaviour other =
        minimised != nullptr ? Behaviour{&minimised->lts(), minimised->initial_class(1 - side), {}} : sides[1 - side];
    const auto twins = minimised != nullptr ? minimised->classes_of(side) : std::span<const StateId>();
    InclusionOutcome outcome = check_inclusion(sides[side], other, relation.observation, limits, twins);
    certain = certain && outcome.certain;
    if (!outcome.counterexample) continue;
    Formula formula = formula_for(*outcome.counterexample, relation.observation);
    evidence = {side, std::move(outcome.counterexample), false, std::move(formula)};
  }
  evidence.shortest = certain;
  return certain;
}

void explain_by_formula(const Union& minimised, Equivalence equivalence, Evidence& evidence) {
  evidence.side = 0;
  evidence.formula = distinguish(minimised.lts(), equivalence, minimised.initial_class(0), minimised.initial_class(1));
  if (evidence.formula && evidence.formula->parts.back().kind == Formula::Kind::negation) {
    evidence.formula->parts.pop_back();
    evidence.side = 1;
  }
}

/// The verdict is stored as soon as it is known, so that a stop during the explanation does not lose it.
void decide_in_steps(const std::array<Behaviour, 2>& sides, const Relation& relation, Decision& decision) {
  Evidence& evidence = decision.evidence;
  const bool bisimilarity = relation.kind == RelationKind::bisimilarity;
  const bool complete = sides[0].open.size() == 0 && sides[1].open.size() == 0;
  if (!bisimilarity || !complete) {
    const bool certain = compare_observations(sides, relation, modest_work(sides), nullptr, evidence);
    if (evidence.counterexample || (certain && !bisimilarity)) decision.related = !evidence.counterexample;
    if (certain || !complete) return;
  }

  Union both(sides, relation.equivalence);
  const bool bisimilar = both.initial_class(0) == both.initial_class(1);
  if (bisimilar || bisimilarity) decision.related = bisimilar;
  if (bisimilar) return;
  both.minimise();
  compare_observations(sides, relation, bisimilarity ? modest_work(sides) : UINT64_MAX, &both, evidence);
  if (!bisimilarity) {
    decision.related = !evidence.counterexample;
  } else if (!evidence.counterexample) {
    explain_by_formula(both, relation.equivalence, evidence);
  }
}

}  // namespace

Decision decide(const std::array<Behaviour, 2>& sides, const Relation& relation) {
  Decision decision;
  try {
    decide_in_steps(sides, relation, decision);
  } catch (const source::Stopped&) {
    if (!decision.related && !decision.evidence.counterexample) throw;
    decision.related = false;
  }
  return decision;
}

}  // namespace railcheck::relate
