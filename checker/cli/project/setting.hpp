#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::cli {

/// A TOML value with its place in the file. It keeps toml++, which is slow to compile, in one file.
struct Setting {
  enum class Type { text, integer, boolean, list, table, other };

  Type type = Type::other;
  source::Span span;
  /// For a member of a table.
  std::string key;
  source::Span key_span;
  /// A string, or an integer or boolean as a model would spell it.
  std::string text;
  std::int64_t integer = 0;
  /// Of a list or table, in the order of the file.
  std::vector<Setting> items;
};

/// The top-level table. Nothing is returned after a syntax error.
std::optional<Setting> parse_toml(const source::FilePtr& file, source::Diagnostics& diagnostics);

/// A string's contents as a span, so that an error in a formula gets its line in the project file.
source::Span contents_of(const Setting& text);

}  // namespace railcheck::cli
