#pragma once

#include <optional>
#include <string>

#include "frontend/source/pasted.hpp"

namespace railcheck::source {

/// Such as "`→` (U+2192, rightwards arrow)".
std::string describe_character(char32_t character);

/// Whether it is a letter beyond ASCII: Latin, Greek, Cyrillic, kana, Han or Hangul.
bool is_foreign_letter(char32_t character);

/// What a typographic character stands for in a language, if that is beyond doubt. It may be nothing at all.
std::optional<std::string> ascii_spelling(char32_t character, Syntax syntax);

/// What the author of a character without an `ascii_spelling` probably meant. Empty if unknown.
std::string likely_meaning(char32_t character);

}  // namespace railcheck::source
