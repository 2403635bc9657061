#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/ir/label.hpp"
#include "frontend/ir/signature.hpp"

namespace railcheck::ir {

using SlotId = std::uint32_t;
using RuleId = std::uint32_t;
using ComponentId = std::uint32_t;
using SummandId = std::uint32_t;
using FaultId = std::uint32_t;

struct Slot {
  std::string name;
  Sort sort = nullptr;
  Value initial = 0;
  ComponentId component = 0;
  /// If set, the slot only ever holds 0 to `size` - 1, as a control location does.
  std::optional<std::uint32_t> size;
};

/// A variable of the model under its own name.
struct NamedValue {
  std::string name;
  Expr value;  ///< over slots
};

/// A step that a component would take if its partners joined in.
struct Offer {
  std::string action;
  Expr condition;  ///< over slots; null if always offered
  source::Span span;
  source::Span condition_span;
};

/// A place in the text where a component can be between steps.
struct Location {
  std::string name;
  source::Span span;
  std::vector<NamedValue> variables;
  std::vector<Offer> offers;
  /// The component has ended properly here.
  bool final = false;
};

/// One sequential process of the composition. It serves explanations only: the rules alone give the behaviour.
struct Component {
  std::string name;
  source::Span span;
  /// Over slots: the index into `locations`.
  Expr location;
  std::vector<Location> locations;
  /// It only watches, as an FSP property does.
  bool observer = false;
};

/// One component's share in a step, as the text has it. Coverage counts these.
struct Summand {
  ComponentId component = 0;
  std::string action;
  source::Span span;
  /// Over slots: whether the component is where this summand starts. Null if that is implied by each rule it is part
  /// of.
  Expr applies;
};

struct ActionTerm {
  ActionId action = 0;
  std::vector<Expr> arguments;
};

struct Assignment {
  SlotId slot = 0;
  Expr value;
};

/// One way in which components step together. It gives a transition for each valuation of `variables` that makes
/// `guard` true. All its expressions read the state before the step.
struct Rule {
  std::vector<Variable> variables;
  Expr guard;
  /// The multi-action that the step shows. None is tau.
  std::vector<ActionTerm> actions;
  /// What hiding took out of `actions`, for traces.
  std::vector<ActionTerm> hidden;
  /// At most one for a slot. Other slots keep their values.
  std::vector<Assignment> assignments;
  /// Who takes part, the sender first where there is one.
  std::vector<SummandId> summands;
  /// If set, the step leads to the one ERROR state, which has no successors, and `assignments` are ignored.
  std::optional<FaultId> fault;
  /// Of the sum, if there are variables.
  source::Span span;
};

/// A way into ERROR: an FSP property process, or all the other ways together.
struct Fault {
  std::string name;
  source::Span span;
  /// The index in `components` of the property process.
  std::optional<ComponentId> observer;
};

/// What every language is translated into, and all that the checker sees of a model's behaviour.
struct System {
  std::shared_ptr<Signature> signature = std::make_shared<Signature>();
  std::vector<ActionDeclaration> actions;
  std::vector<Slot> slots;
  std::vector<Rule> rules;
  std::vector<Component> components;
  std::vector<Summand> summands;
  std::vector<Fault> faults;
  /// Over slots: a state without successors where this holds has ended properly, and is no deadlock.
  Expr finished = boolean(false);
};

struct State {
  /// One for each slot, and none in ERROR.
  std::vector<Value> values;
  bool error = false;

  bool operator==(const State&) const = default;
};

struct StateHash {
  std::size_t operator()(const State& state) const { return hash_values(state.values, state.error ? 1 : 0); }
};

}  // namespace railcheck::ir
