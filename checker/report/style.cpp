#include "checker/report/style.hpp"

#include <fmt/core.h>

#include "frontend/source/unicode.hpp"

namespace railcheck::report {
namespace {

bool is_unprintable(char32_t character) {
  const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
  const bool steers_layout =
      (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
  return control || steers_layout || character == 0xFFFE || character == 0xFFFF;
}

std::string paint(const Style& style, std::string_view code, std::string_view text) {
  return style.colour && !text.empty() ? fmt::format("\x1B[{}m{}\x1B[0m", code, printable(text)) : printable(text);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = source::next_character(text, offset);
    if (character == '\n' || character == '\t') {
      result += ' ';
    } else if (is_unprintable(character)) {
      result += fmt::format("\\u{:04X}", std::uint32_t{character});
    } else {
      source::append_character(result, character);
    }
  }
  return result;
}

std::string Style::good(std::string_view text) const { return paint(*this, "32", text); }
std::string Style::bad(std::string_view text) const { return paint(*this, "1;31", text); }
std::string Style::caution(std::string_view text) const { return paint(*this, "33", text); }
std::string Style::strong(std::string_view text) const { return paint(*this, "1", text); }
std::string Style::faint(std::string_view text) const { return paint(*this, "2", text); }

std::string padding(std::string_view text, std::size_t width) {
  const std::size_t used = source::character_count(text);
  return std::string(used < width ? width - used : 0, ' ');
}

}  // namespace railcheck::report
