#pragma once

#include <string>

#include "frontend/ir/sort.hpp"
#include "frontend/source/file.hpp"

namespace railcheck::ir {

/// In mCRL2's notation.
std::string to_string(Value value, Sort sort);

/// The first undefined term in a partial value: its text, and where the model has it.
struct UndefinedTerm {
  std::string text;
  source::Span span;
};
UndefinedTerm describe_undefined(Value partial);

}  // namespace railcheck::ir
