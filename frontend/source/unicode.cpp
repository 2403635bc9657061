#include "frontend/source/unicode.hpp"

#include <boost/locale/utf.hpp>
#include <iterator>

namespace railcheck::source {

namespace utf = boost::locale::utf;

char32_t next_character(std::string_view text, std::size_t& offset) {
  const char* cursor = text.data() + offset;
  const utf::code_point character = utf::utf_traits<char>::decode(cursor, text.data() + text.size());
  if (character == utf::illegal || character == utf::incomplete) {
    ++offset;
    return replacement_character;
  }
  offset = static_cast<std::size_t>(cursor - text.data());
  return character;
}

void append_character(std::string& text, char32_t character) {
  utf::utf_traits<char>::encode(utf::is_valid_codepoint(character) ? character : replacement_character,
                                std::back_inserter(text));
}

std::size_t character_count(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t offset = 0; offset < text.size(); ++count) next_character(text, offset);
  return count;
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  std::size_t offset = 0;
  for (; count > 0 && offset < text.size(); --count) next_character(text, offset);
  return text.substr(0, offset);
}

bool is_utf8(std::string_view bytes) {
  for (std::size_t offset = 0; offset < bytes.size();) {
    const std::size_t start = offset;
    if (next_character(bytes, offset) == replacement_character && offset == start + 1) return false;
  }
  return true;
}

}  // namespace railcheck::source
