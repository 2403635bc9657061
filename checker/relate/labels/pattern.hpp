#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/file.hpp"

namespace railcheck::relate {

inline constexpr std::size_t max_pattern_holes = 64;
inline constexpr std::size_t max_pattern_steps = 1'000'000;

/// An action with holes. `$name` or `${name}` stands for one index, argument or name, and `*` for any text with
/// balanced brackets. It also matches the start of an action that goes on with an index or with arguments.
class Pattern {
 public:
  struct Match {
    std::map<std::string, std::string_view> values;
    /// What follows the part that matched.
    std::string_view rest;
  };

  /// `span` is for errors, which are thrown as source::InputError.
  Pattern(std::string_view text, source::Span span);

  const std::string& text() const { return text_; }
  const source::Span& span() const { return span_; }

  /// The action must be tidy, and outlive the match.
  std::optional<Match> match(std::string_view action) const;
  /// Throws unless each hole is a placeholder of `from`.
  void require_filled_by(const Pattern& from) const;
  std::string fill(const Match& match) const;

 private:
  struct Part {
    enum class Kind { literal, placeholder, anything };
    Kind kind;
    std::string text;
  };
  struct Attempt {
    Match match;
    bool whole = true;
    std::size_t steps = 0;
  };

  std::string_view take_placeholder(std::string_view& rest) const;
  bool match_from(std::size_t index, std::string_view action, Attempt& attempt) const;
  bool match_hole(std::size_t index, std::string_view action, Attempt& attempt) const;
  [[noreturn]] void refuse(const std::string& why) const;

  std::string text_;
  source::Span span_;
  std::vector<Part> parts_;
};

}  // namespace railcheck::relate
