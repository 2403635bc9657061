#pragma once

#include <span>

#include "frontend/ir/evaluate.hpp"

/// The built-in operations on values, for the Evaluator.
namespace railcheck::ir {

/// True, false, or undefined if that cannot be told. The operands may be undefined.
Value equal_values(Value left, Value right, const source::Span& span);
/// `less` or `less_equal` on a sort other than sets and bags, likewise.
Value ordered_values(Op op, Value left, Value right, const source::Span& span);
/// Whether one of `candidates` is `element`, likewise.
Value is_among(Value element, std::span<const Value> candidates, const source::Span& span);

// These three take operands that are not undefined, apart from the elements of lists.
Value number_operation(const ExprNode& node, std::span<const Value> operands);
Value list_operation(const ExprNode& node, std::span<const Value> operands);
Value collection_operation(const ExprNode& node, std::span<const Value> operands, Evaluator& evaluator);

/// From members and counts in turn, in any order.
Value make_bag(std::span<const Value> members_and_counts);
/// How often a member is in the result of `op`, given how often it is in the operands.
Value combine_counts(Op op, bool is_bag, Value left, Value right);

Value update_function(Evaluator& evaluator, const ExprNode& node, Value function, Value argument, Value result);

}  // namespace railcheck::ir
