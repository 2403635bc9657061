#pragma once

#include <string>
#include <string_view>

namespace railcheck::report {

/// The text with control characters and broken UTF-8 spelt out, so that it is one line and cannot steer a terminal.
std::string printable(std::string_view text);

/// Colours for a terminal. Each function makes its text `printable`.
struct Style {
  bool colour = false;

  std::string good(std::string_view text) const;
  std::string bad(std::string_view text) const;
  std::string caution(std::string_view text) const;
  std::string strong(std::string_view text) const;
  std::string faint(std::string_view text) const;
};

/// The spaces that fill `text` up to `width` characters.
std::string padding(std::string_view text, std::size_t width);

}  // namespace railcheck::report
