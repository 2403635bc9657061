#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/eval/interpreter.hpp"

/// A trace as plain data in the model's own words. Components are referred to by their index in `Trace::components`.
namespace railcheck::report {

struct Component {
  std::string name;
  source::Span span;
  bool observer = false;
};

struct Variable {
  std::string name;
  std::string value;

  bool operator==(const Variable&) const = default;
};

struct ComponentState {
  std::string location;
  source::Span span;
  std::vector<Variable> variables;
};

/// A component's share in a step.
struct Participant {
  std::size_t component = 0;
  std::string action;
  source::Span span;
};

struct Change {
  std::string name;
  /// Nothing if the component had no such variable before the step.
  std::optional<std::string> before;
  std::string after;
};

/// The new state of a component that a step changed.
struct Update {
  std::size_t component = 0;
  ComponentState state;
  /// Whether it is at another location than before.
  bool moved = false;
  std::vector<Change> changes;
};

struct Step {
  std::string action;
  /// What hiding took out of `action`. Empty if nothing.
  std::string hidden;
  /// The sender first, where there is one.
  std::vector<Participant> participants;
  std::vector<Update> updates;
  /// The step leads to ERROR, where components have no state.
  bool error = false;
  /// A sentence that tells the step, for a model that the user did not write. Usually empty.
  std::string story;
};

struct Offer {
  std::string action;
  source::Span span;
  /// True if it only lacks a partner, false if its condition does not hold.
  bool enabled = true;
  source::Span condition;
};

/// What a component is waiting for in a deadlock.
struct Stuck {
  std::size_t component = 0;
  ComponentState state;
  bool finished = false;
  std::vector<Offer> offers;
};

struct Trace {
  std::vector<Component> components;
  /// One for each component.
  std::vector<ComponentState> initial;
  std::vector<Step> steps;
  /// For an infinite run: the steps from this one on repeat.
  std::optional<std::size_t> loop_start;
  /// Empty unless the trace ends in a deadlock.
  std::vector<Stuck> stuck;
};

/// One for each component of the system, and none in ERROR.
std::vector<ComponentState> describe_state(const ir::System& system, const ir::State& state);
Step describe_step(const ir::System& system, const ir::State& before, const eval::Step& step);
/// What each component that is no observer offers in a state other than ERROR.
std::vector<Stuck> describe_offers(const ir::System& system, const ir::State& state);
Trace describe_trace(const ir::System& system, const eval::Trace& trace);

/// A trace of which only the actions are known.
Trace trace_of_actions(const std::vector<std::string>& actions);

}  // namespace railcheck::report
