#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/relate/labels/pattern.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::relate {

/// The two models of a comparison, as indices.
inline constexpr std::size_t left_side = 0;
inline constexpr std::size_t right_side = 1;

inline constexpr int label_map_version = 1;

/// What to rename and hide before two models are compared. It remembers which of its patterns have matched.
/// A mistake is thrown as source::InputError. Each pattern may start with `left:` or `right:`.
class LabelMap {
 public:
  /// A list of patterns with commas between them.
  void hide(std::string_view patterns, const source::Span& span = {});
  void rename(std::string_view from, std::string_view to, const source::Span& span = {});
  /// `FROM -> TO`
  void add_rule(std::string_view rule, const source::Span& span = {});
  /// A version line and then a rule a line. Mistakes go to `diagnostics`.
  void read(const source::FilePtr& file, source::Diagnostics& diagnostics);

  bool renames() const { return !rules_.empty(); }

  /// The tidy label that this one becomes. Each action follows the first rule that matches, and is hidden if its old
  /// or its new name says so.
  std::string apply(std::string_view label, std::size_t side);

  /// Warns of each pattern that has matched none of the labels given to `apply`.
  void warn_of_unused(const std::vector<std::string>& labels, source::Diagnostics& diagnostics) const;

 private:
  struct Selector {
    Pattern pattern;
    std::optional<std::size_t> side;
    bool used = false;

    std::optional<Pattern::Match> match(std::string_view action, std::size_t on_side);
  };
  struct Rule {
    Selector from;
    Pattern to;
  };

  static Selector selector(std::string_view text, const source::Span& span);
  std::string renamed(const std::string& action, std::size_t side);
  bool hides(std::string_view action, std::size_t side);

  std::vector<Selector> hidden_;
  std::vector<Rule> rules_;
};

}  // namespace railcheck::relate
