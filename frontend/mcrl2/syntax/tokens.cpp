#include "frontend/mcrl2/syntax/tokens.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::mcrl2::syntax {
namespace {

constexpr std::array<std::string_view, 14> long_operators = {
    "||_", "||", "|>", "<|", "<=", ">=", "==", "!=", "=>", "->", "<>", "<<", "++", "&&"};
constexpr std::size_t longest_quoted_token = 40;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_word(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_word(char c) { return starts_word(c) || is_digit(c) || c == '\''; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

std::string_view first_token(const source::Span& input) {
  const std::string_view text = input.text();
  return next_token(text.data(), end_of(text));
}

std::string describe_token(std::string_view token) {
  if (token.empty()) return "the end of the text";
  if (static_cast<unsigned char>(token[0]) < ' ') return "a control character";
  return "`" + std::string(source::first_characters(token, longest_quoted_token)) + "`";
}

}  // namespace

const char* after_blanks(const char* at, const char* end) {
  while (at != end) {
    if (*at == '%') {
      at = std::find(at, end, '\n');
    } else if (*at == ' ' || (*at >= '\t' && *at <= '\r')) {
      ++at;
    } else {
      break;
    }
  }
  return at;
}

std::string_view next_token(const char* at, const char* end) {
  at = after_blanks(at, end);
  if (at == end) return {at, at};
  if (starts_word(*at)) return {at, std::find_if_not(at, end, continues_word)};
  if (is_digit(*at)) return {at, std::find_if_not(at, end, is_digit)};
  const std::string_view rest(at, end);
  for (const std::string_view symbol : long_operators) {
    if (symbol[0] == *at && rest.starts_with(symbol)) return rest.substr(0, symbol.size());
  }
  return {at, std::find_if_not(at + 1, end, continues_character)};
}

bool is_word(std::string_view token) { return !token.empty() && starts_word(token[0]); }
bool is_number(std::string_view token) { return !token.empty() && is_digit(token[0]); }

void check_nesting(std::uint32_t depth, const source::Span& span) {
  if (depth > max_nesting || source::stack_is_nearly_full()) {
    throw source::InputError("nesting-limit", span,
                             "this is nested too deeply: the limit is " + std::to_string(max_nesting) + " levels");
  }
}

const char* Lookahead::after_brackets(const char* open, const char* end) {
  if (const auto known = bracket_ends_.find(open); known != bracket_ends_.end()) return known->second;
  std::vector<const char*> unclosed{open};
  const char* at = open + 1;
  for (; !unclosed.empty() && (at = after_blanks(at, end)) != end && *at != ';'; ++at) {
    if (*at == '(') unclosed.push_back(at);
    if (*at == ')') {
      bracket_ends_[unclosed.back()] = at + 1;
      unclosed.pop_back();
    }
  }
  for (const char* bracket : unclosed) bracket_ends_[bracket] = at;
  return at;
}

bool Lookahead::at_condition(const char* at, const char* end) {
  std::string_view token = next_token(at, end);
  // No process starts with one of these.
  if (token == "!" || token == "-" || token == "#") return true;
  if (is_word(token) || is_number(token)) {
    token = next_token(end_of(token), end);
  } else if (token != "(") {
    return false;
  }
  while (token == "(") token = next_token(after_brackets(token.data(), end), end);
  return token == "->";
}

bool Lookahead::at_comprehension(const char* at, const char* end) {
  std::string_view token = next_token(at, end);
  if (!is_word(token)) return false;
  token = next_token(end_of(token), end);
  if (token != ":") return false;
  do {
    token = next_token(end_of(token), end);
  } while (is_word(token) || token == "(" || token == ")" || token == "->" || token == "#");
  return token == "|";
}

void skip_blanks(source::Span& input) {
  if (input.file) input.begin = static_cast<std::uint32_t>(first_token(input).data() - input.file->text().data());
}

void fail_expecting(source::Span input, std::string_view what) {
  const std::string_view token = first_token(input);
  // At the end, the last token is a better place to point at than the comments after it.
  if (!token.empty()) skip_blanks(input);
  input.end = input.begin + static_cast<std::uint32_t>(token.size());
  throw source::InputError("syntax", std::move(input),
                           "expected " + std::string(what) + ", found " + describe_token(token));
}

void expect_end(source::Span input) {
  if (!first_token(input).empty()) fail_expecting(std::move(input), "the end of the text");
}

}  // namespace railcheck::mcrl2::syntax
