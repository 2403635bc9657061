#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace railcheck::source {

inline constexpr char32_t replacement_character = 0xFFFD;

/// The character at `offset`, which moves past it. A byte that is not UTF-8 reads as `replacement_character`.
char32_t next_character(std::string_view text, std::size_t& offset);
void append_character(std::string& text, char32_t character);
std::size_t character_count(std::string_view text);
/// The start of `text`, cut between characters.
std::string_view first_characters(std::string_view text, std::size_t count);
bool is_utf8(std::string_view bytes);

}  // namespace railcheck::source
