#include "frontend/fsp/lexer.hpp"

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>
#include <charconv>

#include "frontend/fsp/limits.hpp"
#include "frontend/fsp/syntax.hpp"
#include "frontend/source/characters.hpp"
#include "frontend/source/stop.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::fsp {
namespace {

namespace lexical {
namespace x3 = boost::spirit::x3;

const auto line_comment = "//" >> *(x3::char_ - '\n');
const auto block_comment = "/*" >> *(x3::char_ - "*/") >> "*/";
const auto blank = *(x3::char_('\t', '\r') | ' ' | '\x1A' | line_comment | block_comment);
const auto capital = x3::char_('A', 'Z');
const auto small = x3::char_('a', 'z') | '_';
const auto digit = x3::char_('0', '9');
const auto rest_of_word = *(capital | small | digit);
const auto hexadecimal = '0' >> (x3::lit('x') | 'X') >> +(digit | x3::char_('a', 'f') | x3::char_('A', 'F'));
const auto string = '"' >> *(x3::char_ - '"' - '\n') >> '"';
const auto punctuation = x3::lit("<->") | "->" | "||" | "&&" | "==" | "!=" | "<=" | ">=" | "<<" | ">>" | "::" | ".." |
                         "[]" | "<>" | x3::char_("+*/%^&|!<>=(){}[],.:;@\\#'") | '-';
}  // namespace lexical

constexpr std::array<std::string_view, 25> keywords{
    "const",         "range",   "set",    "property",   "progress", "menu",      "animation", "actions", "controls",
    "target",        "compose", "import", "if",         "then",     "else",      "when",      "forall",  "exists",
    "deterministic", "minimal", "assert", "constraint", "fluent",   "initially", "rigid"};

class Lexer {
 public:
  Lexer(const source::FilePtr& file, source::Diagnostics& diagnostics)
      : file_(file), text_(file->text()), at_(text_.data()), diagnostics_(diagnostics) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    while (errors_ < max_reported_errors && skip_blank()) {
      source::stop_point();
      tokens.push_back(next());
    }
    const TokenKind last = errors_ < max_reported_errors ? TokenKind::end : TokenKind::invalid;
    const std::uint32_t end = tokens.empty() ? 0 : tokens.back().end();
    if (last != TokenKind::end) tokens.push_back({last, {}, end});
    tokens.push_back({TokenKind::end, {}, end});
    return tokens;
  }

 private:
  template <typename Parser>
  bool take(const Parser& parser) {
    return lexical::x3::parse(at_, text_.data() + text_.size(), parser);
  }

  std::uint32_t offset() const { return static_cast<std::uint32_t>(at_ - text_.data()); }

  /// Whether a token follows.
  bool skip_blank() {
    take(lexical::blank);
    if (text_.substr(offset()).starts_with("/*")) {
      diagnostics_.warning("unclosed-comment", {file_, offset(), offset() + 2},
                           "this comment is never closed with `*/`, so the rest of the file is ignored");
      return false;
    }
    return offset() < text_.size();
  }

  Token next() {
    const std::uint32_t begin = offset();
    const TokenKind kind = scan();
    Token token{kind, text_.substr(begin, offset() - begin), begin};
    if (kind == TokenKind::lower && std::find(keywords.begin(), keywords.end(), token.text) != keywords.end()) {
      token.kind = TokenKind::fixed;
    }
    if (kind == TokenKind::number) read_number(token);
    if (kind == TokenKind::invalid) refuse_character(token);
    return token;
  }

  TokenKind scan() {
    if (take(lexical::capital)) return finish_word(TokenKind::upper);
    if (take(lexical::small)) return finish_word(TokenKind::lower);
    if (take(lexical::hexadecimal | +lexical::digit)) return TokenKind::number;
    if (take(lexical::string)) return TokenKind::string;
    if (take(lexical::punctuation)) return TokenKind::fixed;
    std::size_t after = offset();
    source::next_character(text_, after);
    at_ = text_.data() + after;
    return TokenKind::invalid;
  }

  TokenKind finish_word(TokenKind kind) {
    while (take(lexical::rest_of_word) && offset() < text_.size()) {
      std::size_t after = offset();
      if (!source::is_foreign_letter(source::next_character(text_, after))) break;
      at_ = text_.data() + after;
    }
    return kind;
  }

  void read_number(Token& token) {
    const bool has_prefix = token.text.size() > 1 && token.text[0] == '0';
    const int base = !has_prefix ? 10 : token.text[1] == 'x' || token.text[1] == 'X' ? 16 : 8;
    const std::string_view digits = token.text.substr(base == 16 ? 2 : 0);
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), token.value, base);
    if (error != std::errc{}) {
      refuse(token, "number-too-large", "this number does not fit in FSP's 32 bits; the largest is 2147483647");
    } else if (end != digits.data() + digits.size()) {
      refuse(token, "syntax", "a number that starts with 0 is octal, and has no digit 8 or 9");
    }
  }

  void refuse_character(Token& token) {
    std::size_t start = 0;
    const char32_t character = source::next_character(token.text, start);
    const std::string fault = source::is_foreign_letter(character)
                                  ? " cannot start a name; only an ASCII letter or `_` can"
                                  : " has no meaning in FSP";
    refuse(token, "syntax",
           character == '"' ? "this string is not closed on its line"
                            : "the character " + source::describe_character(character) + fault);
  }

  void refuse(Token& token, std::string code, std::string message) {
    token.kind = TokenKind::invalid;
    ++errors_;
    diagnostics_.error(std::move(code), {file_, token.begin, token.end()}, std::move(message));
  }

  const source::FilePtr& file_;
  std::string_view text_;
  const char* at_;
  source::Diagnostics& diagnostics_;
  std::size_t errors_ = 0;
};

}  // namespace

std::vector<Token> tokenise(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  return Lexer(file, diagnostics).run();
}

}  // namespace railcheck::fsp
