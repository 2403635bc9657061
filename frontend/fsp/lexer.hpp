#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::fsp {

/// `fixed` is a keyword or punctuation. An `invalid` token has been reported already.
enum class TokenKind : std::uint8_t { upper, lower, number, string, fixed, invalid, end };

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text;
  std::uint32_t begin = 0;
  std::int32_t value = 0;

  std::uint32_t end() const { return begin + static_cast<std::uint32_t>(text.size()); }
  bool is(std::string_view fixed) const { return kind == TokenKind::fixed && text == fixed; }
};

/// The last token is of the kind `end`, and stands right after the one before it.
std::vector<Token> tokenise(const source::FilePtr& file, source::Diagnostics& diagnostics);

}  // namespace railcheck::fsp
