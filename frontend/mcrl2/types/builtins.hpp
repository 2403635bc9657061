#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/ir/signature.hpp"

/// mCRL2's own operators and functions.
namespace railcheck::mcrl2 {

struct Overload {
  std::vector<ir::Sort> parameters;
  ir::Sort result = nullptr;
};

bool is_builtin(std::string_view name);
std::vector<std::string> builtin_names();
/// What the built-in takes, in words, for an error message.
std::string_view builtin_usage(std::string_view name, std::size_t arity);

/// The narrowest version of a built-in that takes these arguments. What they leave open, such as the elements of `[]`,
/// is taken from the sort `context` that the result is to have. That may be null.
std::optional<Overload> builtin_overload(ir::Signature& signature, std::string_view name,
                                         const std::vector<ir::Sort>& arguments, ir::Sort context);

ir::Expr apply_builtin(std::string_view name, ir::Sort result, std::vector<ir::Expr> arguments,
                       const source::Span& span);

}  // namespace railcheck::mcrl2
