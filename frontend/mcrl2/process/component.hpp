#pragma once

#include "frontend/mcrl2/process/automaton.hpp"
#include "frontend/mcrl2/process/network.hpp"

namespace railcheck::mcrl2 {

/// What a component does in one of its moves, over slots.
struct Effect {
  /// That it is at the move's place.
  ir::Expr at_place;
  /// What the move's guard needs whatever its sums choose.
  ir::Expr own_condition;
  std::vector<ir::Assignment> assignments;
  std::vector<ir::SummandId> summands;
  /// Its actions have values that a sum leaves open.
  bool receives = false;
  std::size_t place = 0;
  /// It stands for several moves, one of them from `place`.
  bool clustered = false;
};

struct WatchedParameter {
  Watch watch;
  /// Over slots: its present or last value, and whether it has had one.
  ir::Expr value;
  ir::Expr has_value;
};

struct ComponentParts {
  /// Each has one Part: the component, and the index of its effect.
  std::vector<Move> moves;
  std::vector<Effect> effects;
  ir::Expr ended;
  std::vector<WatchedParameter> parameters;
  /// Its summands say where they apply.
  bool located = false;
};

/// Adds the component, its slots and its summands to `system`. Only variables that matter get a slot, and a slot that a
/// place does not use has one fixed value there, so dead variables add no states.
ComponentParts add_component(const Instance& instance, const Automaton& automaton, ir::System& system);

}  // namespace railcheck::mcrl2
