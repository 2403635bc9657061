#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frontend/ir/formula.hpp"
#include "frontend/ir/system.hpp"

/// The modal mu-calculus with data, as in Groote and Mousavi, "Modeling and Analysis of Communicating Systems".
namespace railcheck::ir {

/// A plain label that fits a pattern, and the values that it gives the pattern's holes.
struct LabelFit {
  ActionId action = 0;
  std::vector<Value> holes;
};

/// A set of labels.
struct ActionFormula {
  enum class Kind : std::uint8_t {
    value,         ///< all labels if `value` is true, else none
    multi_action,  ///< the bag `actions`; tau if that is empty
    pattern,       ///< each label of `fits` whose values are those of `holes`
    negation,
    conjunction,
    disjunction,
    for_all,
    exists,
  };

  Kind kind = Kind::value;
  Expr value;
  std::vector<ActionTerm> actions;
  std::vector<Expr> holes;
  /// By rising action.
  std::vector<LabelFit> fits;
  /// Of a pattern without fits: why there are none.
  std::string impossible_because;
  std::vector<Variable> bound;
  std::vector<ActionFormula> operands;
  source::Span span;
};

/// A set of sequences of labels.
struct RegularFormula {
  enum class Kind : std::uint8_t { step, sequence, choice, star, plus };

  Kind kind = Kind::step;
  ActionFormula step;
  std::vector<RegularFormula> operands;
  source::Span span;
};

/// A set of states. Negation has been pushed down into the data, so every formula is monotone.
struct StateFormula {
  enum class Kind : std::uint8_t {
    value,
    conjunction,
    disjunction,
    for_all,
    exists,
    box,        ///< the operand holds after each run in `path`
    diamond,    ///< after some run
    least,      ///< over the parameters `bound`, which start as `arguments`
    greatest,   ///< likewise
    recursion,  ///< the enclosing fixpoint that has `level` others around it, with new `arguments`
  };

  Kind kind = Kind::value;
  Expr value;
  std::vector<Variable> bound;
  std::vector<Expr> arguments;
  std::uint32_t level = 0;
  RegularFormula path;
  std::vector<StateFormula> operands;
  source::Span span;
  /// This is the negation of the text at `span`.
  bool negated = false;
};

}  // namespace railcheck::ir
