#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checker/logic/mu/digraph.hpp"
#include "checker/logic/mu/variables.hpp"
#include "frontend/ir/formula_tree.hpp"

namespace railcheck::logic::mu {

using TermId = std::uint32_t;
using TriggerId = std::uint32_t;

/// A piece of a formula whose modalities have been taken apart into single steps and loops.
struct Term {
  enum class Kind : std::uint8_t {
    value,       ///< `condition`
    junction,    ///< all or any of `next`
    quantifier,  ///< `next`, for all or any values of `bound` that meet `condition`
    step,        ///< the same, after each or any transition that is in `action` for those values
    loop,        ///< a fixpoint over the parameters `bound`, or a repetition
    call,        ///< the loop `next`, with `arguments` for its parameters
    trigger,     ///< `next`; coming here meets `trigger`
    conjunct,    ///< `next`; `source` is an operand of a conjunction, and worth naming if it fails
  };

  Kind kind = Kind::value;
  Side side = Side::all;
  std::vector<TermId> next;
  ir::Expr condition;
  std::vector<ir::Variable> bound;
  std::vector<ir::Expr> arguments;
  const ir::ActionFormula* action = nullptr;
  Priority priority = no_priority;
  /// A step has one if it is the last of `[R]false`, and meets it by being asked for.
  std::optional<TriggerId> trigger;
  /// The formula that this is, or is a piece of.
  const ir::StateFormula* source = nullptr;
  /// A quantifier around `source` that has been moved into it.
  const ir::StateFormula* moved_quantifier = nullptr;

  /// The variables that its meaning depends on.
  VariableSet free;
  /// Its meaning does not depend on the state.
  bool is_data = false;
  /// Its meaning depends at most on the labels of the state's own transitions.
  bool is_local = false;
  /// Terms on a common cycle have the same number.
  std::optional<std::uint32_t> cycle;
};

/// What must happen in some run for a box to say anything.
struct Trigger {
  const ir::StateFormula* box = nullptr;
  /// The elements of the box's path that make the trigger.
  std::span<const ir::RegularFormula> path;
  /// The trigger also takes in all but the last step of the next element.
  bool ends_inside_element = false;
  /// The trigger of the nearest box around this one.
  std::optional<TriggerId> outer;
};

/// Points into the formula, which must outlive it.
struct Terms {
  std::vector<Term> terms;
  TermId root = 0;
  std::vector<Trigger> triggers;

  const Term& operator[](TermId id) const { return terms[id]; }
};

/// Moves each quantifier as far in as it can go, so that most are bound by the arguments of an action.
Terms compile(const ir::StateFormula& formula);

}  // namespace railcheck::logic::mu
