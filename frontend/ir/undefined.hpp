#pragma once

#include <span>
#include <string>

#include "frontend/ir/expr.hpp"

/// Terms that have no value, and how they spread.
namespace railcheck::ir {

/// The term `name(arguments)` at this place in the text. `node`'s operands give the arguments' sorts.
Value undefined_term(const ExprNode& node, const std::string& name, std::span<const Value> arguments);
/// The same, with the text of the node as the term.
Value undefined_at(const source::Span& span);

/// The result of an operation that needed `partial` and could not go on. It is never equal to anything.
Value spread(Value partial);

/// Of two undefined results of which either may come to settle a connective, the one to pass on.
Value more_telling(Value first, Value second);

/// Whether the word may stand for different values, so that it is not even known to equal itself.
bool is_vague(Value value);

/// Whether an action can show it: it is defined, but for constants without an equation, which stand for themselves.
bool is_showable(Value value);

int compare_undefined(Value left, Value right);

}  // namespace railcheck::ir
