#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/ir/value.hpp"

/// Exact arithmetic on integers and fractions of any size. Operands are defined numbers.
namespace railcheck::ir::number {

/// From decimal digits.
Value parse(std::string_view digits);
std::string to_string(Value value);

bool is_integer(Value value);
int compare(Value left, Value right);

Value add(Value left, Value right);
Value subtract(Value left, Value right);
Value multiply(Value left, Value right);
/// `right` is not zero.
Value divide(Value left, Value right);
/// Of integers, with `right` above zero.
Value floor_divide(Value left, Value right);
Value modulo(Value left, Value right);
Value floor(Value value);
/// Of a natural number, rounded down.
Value square_root(Value value);
/// Nothing for a negative power of zero.
std::optional<Value> power(Value base, Value exponent);

}  // namespace railcheck::ir::number
