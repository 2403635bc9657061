#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "frontend/fsp/lexer.hpp"
#include "frontend/fsp/syntax.hpp"

namespace railcheck::fsp {

/// What a token of the grammar matches.
struct TokenPattern {
  enum class Declared : std::uint8_t { any, set, range };

  TokenKind kind = TokenKind::fixed;
  /// Empty for any text.
  std::string_view text;
  /// For "expected ...". Empty for a token that could go on any expression or label, and would only be noise.
  std::string_view description;
  Declared declared = Declared::any;
};

/// The state of a parse: the nodes built so far, and the furthest token at which the grammar got stuck.
/// It keeps all that is not grammar out of X3's templates.
class TreeBuilder {
 public:
  explicit TreeBuilder(source::FilePtr file) : file_(std::move(file)) {}

  /// Forgets the nodes and the failure of the last definition.
  void restart(const Token* at);
  bool matches(const Token* at, const TokenPattern& pattern);
  void add_leaf(Syntax kind, const Token* at);
  /// Starts a node. The result goes to `close`.
  std::size_t open(const Token* at);
  /// With `collapse`, a node with one child is just that child.
  void close(Syntax kind, bool collapse, std::size_t mark, const Token* first, const Token* after);
  Node take_tree() { return std::move(built_.back().node); }

  /// Throws source::InputError past `max_nesting`.
  void enter(const Token* at);
  void leave() { --depth_; }

  /// Whether a capital name is a set or a range decides how it is parsed.
  void declare(const Token* keyword);

  const Token* stuck_at() const { return stuck_; }
  source::Diagnostic syntax_error() const;

 private:
  struct Built {
    Node node;
    const Token* after;
  };

  /// Drops what a failed alternative left behind.
  void backtrack(const Token* at);
  bool expects(std::string_view description) const;
  std::string hint() const;

  source::FilePtr file_;
  std::vector<Built> built_;
  std::set<std::string_view> sets_;
  std::set<std::string_view> ranges_;
  std::size_t depth_ = 0;
  const Token* start_ = nullptr;
  const Token* stuck_ = nullptr;
  std::vector<TokenPattern> expected_;
};

}  // namespace railcheck::fsp
