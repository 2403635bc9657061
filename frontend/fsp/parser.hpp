#pragma once

#include <optional>
#include <vector>

#include "frontend/fsp/syntax.hpp"

/// These recurse as deep as the text is nested. After a syntax error they go on with the next definition.
namespace railcheck::fsp {

/// The definitions of a file, or nothing if it has a syntax error.
std::optional<std::vector<Node>> parse_file(const source::FilePtr& file, source::Diagnostics& diagnostics);

/// For the value of `-D`.
std::optional<Node> parse_expression(const source::FilePtr& text, source::Diagnostics& diagnostics);

/// For a target, such as `LINE(3)`.
std::optional<Node> parse_call(const source::FilePtr& text, source::Diagnostics& diagnostics);

}  // namespace railcheck::fsp
