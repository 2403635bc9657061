#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/ir/system.hpp"

namespace railcheck::ir {

/// An FSP `progress` declaration: each terminal set of states has one of `actions`.
struct Progress {
  std::string name;
  source::Span span;
  std::vector<ActionId> actions;
  /// If set, only the terminal sets that have one of these count.
  std::optional<std::vector<ActionId>> condition;
  /// A terminal set must have all of `actions`, as in LTSA's default check.
  bool needs_all = false;
};

/// A proposition that actions switch on and off.
struct Fluent {
  std::string name;
  /// Both in rising order.
  std::vector<ActionId> initiating;
  std::vector<ActionId> terminating;
  bool initially = false;
  /// Every other step, tau too, switches it off. That is what an action means as a proposition.
  bool momentary = false;
};

enum class LtlOp : std::uint8_t {
  fluent,
  negation,
  conjunction,  ///< any number of operands; true with none
  disjunction,
  implication,
  equivalence,
  next,
  always,
  eventually,
  until,
  weak_until,
};

using LtlId = std::uint32_t;

struct LtlNode {
  LtlOp op = LtlOp::conjunction;
  std::vector<LtlId> operands;
  std::uint32_t fluent = 0;
  /// Quantifiers are multiplied out, so that several nodes may stand for the same text.
  source::Span span;
  /// The values of the variables around it, such as "i = 2".
  std::string instance;
};

/// A formula of fluent linear temporal logic. Position 0 of a run is after its first step.
struct Ltl {
  std::vector<Fluent> fluents;
  /// Each comes after its operands, and the last is the whole formula.
  std::vector<LtlNode> nodes;

  LtlId root() const { return static_cast<LtlId>(nodes.size() - 1); }
};

/// An FSP `assert`.
struct Assertion {
  std::string name;
  source::Span span;
  Ltl formula;
  /// What it is about, if not the model's own system: an assert sees through the target's own hiding.
  std::shared_ptr<const System> system;
};

}  // namespace railcheck::ir
