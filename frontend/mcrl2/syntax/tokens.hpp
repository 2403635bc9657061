#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "frontend/source/file.hpp"

/// Scanning. As in mCRL2, a word is a keyword only where the grammar has a use for it.
namespace railcheck::mcrl2::syntax {

/// The first place from `at` that is no white space or comment.
const char* after_blanks(const char* at, const char* end);
/// The word, number, longest operator or other character after any blanks. Empty at the end.
std::string_view next_token(const char* at, const char* end);
inline const char* end_of(std::string_view token) { return token.data() + token.size(); }

bool is_word(std::string_view token);
bool is_number(std::string_view token);

/// Throws source::InputError if `depth` is past `max_nesting`.
void check_nesting(std::uint32_t depth, const source::Span& span);

/// Answers the questions that need to see far ahead. Each bracket is matched once, so parsing stays linear.
class Lookahead {
 public:
  /// Whether a simple data expression and `->` come next.
  bool at_condition(const char* at, const char* end);
  /// Whether `x: Sort |` comes next.
  static bool at_comprehension(const char* at, const char* end);

 private:
  const char* after_brackets(const char* open, const char* end);

  std::unordered_map<const char*, const char*> bracket_ends_;
};

}  // namespace railcheck::mcrl2::syntax
