#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "frontend/ir/formula_tree.hpp"
#include "frontend/mcrl2/types/declarations.hpp"

namespace railcheck::mcrl2::formula {

/// Lets a formula speak of labels that are only text. Both `lock.1.red` and `lock(1, red)` have the name `lock` and
/// the parts `1` and `red`. A part is matched by a data expression that has its value, or else by its own text.
class PlainLabels {
 public:
  /// The arguments must outlive this.
  PlainLabels(const std::vector<ir::ActionDeclaration>& labels, const Declarations& declarations);

  ir::ActionFormula exactly(const std::string& label, const source::Span& span) const;
  /// `actions` are the applications of a multi-action. Throws source::InputError.
  ir::ActionFormula fitting(std::span<const syntax::Node> actions, const Scope& scope, const source::Span& span);

 private:
  struct Pattern {
    std::string head;
    std::vector<Pattern> parts;
    std::optional<std::size_t> hole;
  };

  /// A pattern being tried on one label.
  struct Attempt {
    ir::ActionFormula& formula;
    ir::LabelFit fit;
  };

  Pattern pattern_of_application(const syntax::Node& application, const Scope& scope,
                                 std::vector<ir::Expr>& holes) const;
  Pattern pattern_of_part(const syntax::Node& part, const Scope& scope, std::vector<ir::Expr>& holes) const;
  std::optional<ir::Value> value_of(std::string_view text, ir::Sort sort);
  bool fits(const Pattern& pattern, std::string_view text, Attempt& attempt);
  void fit_in_any_order(std::span<const Pattern> patterns, std::span<std::string_view> texts, Attempt& attempt);
  std::string no_such_label(std::string_view wanted) const;

  const std::vector<ir::ActionDeclaration>& labels_;
  const Declarations& declarations_;
  /// Each label is listed under the name of each of its actions.
  std::map<std::string_view, std::vector<ir::ActionId>> by_name_;
  std::map<std::pair<std::string_view, ir::Sort>, std::optional<ir::Value>> values_;
};

}  // namespace railcheck::mcrl2::formula
