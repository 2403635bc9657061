#pragma once

#include <optional>

#include "frontend/mcrl2/process/thread.hpp"

namespace railcheck::mcrl2 {

/// The most places that one component may have.
inline constexpr std::size_t max_places = 200'000;

/// A parameter that an invariant may read, in all the processes of a component that have one of its name and sort.
struct Watch {
  std::string name;
  ir::Sort sort = nullptr;
  std::set<std::string> processes;
  /// Two parallel branches inside the component have it at the same time.
  bool ambiguous = false;
};

/// Where a step leads.
struct Arrival {
  std::size_t place = 0;
  /// One for each variable of the place.
  ExprList values;
  /// By the index of a Watch: its value, if it is in scope there.
  std::map<std::size_t, ir::Expr> watched;
};

struct Edge {
  Move move;
  Origin origin;
  Arrival target;
};

struct Place {
  /// What comes next. Null once the component has ended.
  const Process* next = nullptr;
  std::vector<ir::Variable> variables;
  /// For each variable: the one value that it can have here, if so. The edges do not mention such a variable.
  std::vector<std::optional<ir::Value>> constants;
  std::vector<Edge> edges;
  std::vector<const Process*> closed;
};

/// One component, as places in the text with steps between them.
struct Automaton {
  std::vector<Place> places;
  /// At place 0, with constants.
  Arrival start;
  std::vector<Watch> watches;
};

/// Finds the places and their constants together, by conditional constant propagation (Wegman and Zadeck). What remains
/// to be done after a call is part of the place if that gives finitely many, and otherwise goes on a stack of data.
Automaton build_automaton(const Frame& start, const Composer& composer, const Filter& filter);

}  // namespace railcheck::mcrl2
