#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "checker/logic/mu/unfolding.hpp"
#include "checker/search/search.hpp"

namespace railcheck::logic::mu {

/// A formula that one finite run can decide, as an automaton: a safety formula, which such a run violates, or the
/// negation of one, which it bears out.
class FormulaMonitor {
 public:
  /// Null if the formula is of neither kind, or if the automaton would be large or depend on the system's labels.
  static std::unique_ptr<FormulaMonitor> make(const Terms& terms);

  FormulaMonitor(const Terms& terms, Side side) : formula_(terms, nullptr), side_(side) {}

  /// Refers to this object.
  search::Monitor goal();
  /// The formula's value if the monitor finds a run.
  bool verdict_if_found() const { return wanted_by(side_); }
  /// What kept the formula from being evaluated on some run, if anything did.
  std::optional<source::Diagnostic> obstacle(const search::MonitorOutcome& outcome) const;
  std::vector<bool> met_triggers(const search::MonitorOutcome& outcome) const;

 private:
  bool find_states();
  std::uint32_t state_of_trigger(TriggerId trigger) const;
  std::vector<std::uint32_t> states_of(const Targets& targets);

  Unfolding formula_;
  /// The side that makes every choice.
  Side side_;
  /// The states are these nodes, and then one for each trigger that is not met from the start.
  std::vector<NodeId> nodes_;
  std::vector<TriggerId> triggers_;
};

}  // namespace railcheck::logic::mu
