#pragma once

#include <cstdint>
#include <vector>

#include "frontend/mcrl2/syntax/tree.hpp"
#include "frontend/source/diagnostics.hpp"

/// Each parser starts at `input.begin`, skips white space and comments, reads as much as fits before `input.end`, and
/// moves `input.begin` to just after its last token. So another grammar can call it at any position.
/// A syntax error throws source::InputError.
namespace railcheck::mcrl2::syntax {

Node parse_sort(source::Span& input);
Node parse_data(source::Span& input);
/// `(e1, ..., en)`, or no arguments if no bracket comes next.
std::vector<Node> parse_arguments(source::Span& input);
/// `x, y: S, z: T`, as typed_names.
std::vector<Node> parse_variables(source::Span& input);

/// Appends the `sort`, `cons`, `map`, `var`/`eqn` and `act` sections that come next, if any. They end before `form`.
/// Syntax errors go to `diagnostics`, and parsing goes on after the next `;`.
void parse_declarations(source::Span& input, Specification& into, source::Diagnostics& diagnostics);

/// A whole model, with the same recovery.
Specification parse_specification(const source::FilePtr& file, source::Diagnostics& diagnostics);

/// Moves `input.begin` past white space and comments.
void skip_blanks(source::Span& input);
/// Throws "expected `what`, found ..." at the next token.
[[noreturn]] void fail_expecting(source::Span input, std::string_view what);
/// Throws unless only white space and comments are left.
void expect_end(source::Span input);

}  // namespace railcheck::mcrl2::syntax
