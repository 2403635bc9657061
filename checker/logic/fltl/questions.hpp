#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "checker/search/search.hpp"
#include "frontend/ir/violation_automaton.hpp"

namespace railcheck::logic::fltl {

/// Whether some conjuncts all hold. Each has its own automaton, which follows only its own fluents.
struct Question {
  std::vector<ir::LtlId> conjuncts;
  std::deque<ir::ViolationAutomaton> automata;
  /// If set, this asks for the formula with false after the `->` that follows the trigger. If that holds too, the
  /// trigger never matters, and the pass is vacuous: Beer et al., "Efficient detection of vacuity in ACTL formulas".
  std::optional<ir::LtlId> trigger;
};

/// The first is the formula itself, and the others are its triggers. Adds nodes to `formula`, which must outlive them.
std::deque<Question> questions_about(ir::Ltl& formula);

/// A monitor for the violations, if all conjuncts are safety formulas and have at most `max_states` states together.
std::optional<search::Monitor> as_monitor(Question& question, std::size_t max_states);

/// Says which proposition of the formula the system cannot change by construction, if there is one.
std::optional<std::string> inert_proposition(const ir::Ltl& formula, const ir::System& system);

}  // namespace railcheck::logic::fltl
