#pragma once

#include <string>
#include <vector>

#include "frontend/ir/signature.hpp"

/// The order of implicit conversions: Pos to Nat to Int to Real, FSet to Set, FBag to Bag, and the same inside
/// containers and function results.
namespace railcheck::mcrl2 {

/// The element sort of `[]` and `{}`, which converts to every sort.
ir::Sort unknown_sort();

/// Also for a TermSort.
bool is_function_sort(ir::Sort sort);
bool converts(ir::Sort from, ir::Sort to);
/// Whether a value means the same after the conversion. The complement of a set of Pos is not that of a set of Nat.
bool keeps_meaning(ir::Sort from, ir::Sort to);
/// How far a conversion goes, for choosing among overloads.
int conversion_cost(ir::Sort from, ir::Sort to);

/// The narrowest sort that both convert to, or null.
ir::Sort join(ir::Signature& signature, ir::Sort left, ir::Sort right);
/// `sort` with the elements or results of `context`, to which it converts. `context` may be null.
ir::Sort in_context(ir::Signature& signature, ir::Sort sort, ir::Sort context);

/// Whether the number `value` is one of `sort`. Just `true` if its sort says so.
ir::Expr fits(const ir::Expr& value, ir::Sort sort);
/// `value` as one of `sort`, where it `fits`.
ir::Expr narrowed(const ir::Expr& value, ir::Sort sort);

/// Such as "Nat # Bool".
std::string sort_names(const std::vector<ir::Sort>& sorts, const std::string& separator = " # ");

}  // namespace railcheck::mcrl2
