#pragma once

#include "frontend/source/diagnostics.hpp"

namespace railcheck::source {

/// Tells comments and strings, where any character may stand, from the rest.
enum class Syntax { fsp, mcrl2, toml };

/// Reads the typographic spaces, quotes, ligatures and operators of text pasted from a PDF as their ASCII spelling,
/// with a warning. Any other character outside ASCII gets an error that names it, and then the result has no file.
/// Positions in the result are still those of the text as saved.
Span repair_pasted(const Span& text, Syntax syntax, Diagnostics& diagnostics);

}  // namespace railcheck::source
