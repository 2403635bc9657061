#include "frontend/mcrl2/formula/plain_labels.hpp"

#include <algorithm>

#include "frontend/ir/evaluate.hpp"
#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2::formula {
namespace {

/// A pattern is tried on a multi-action in every order.
constexpr std::size_t max_pattern_actions = 7;

std::string_view without_outer_blanks(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::string without_blanks(std::string_view text) {
  std::string packed(text);
  std::erase_if(packed, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  return packed;
}

std::vector<std::string_view> split_outside_brackets(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == separator && depth == 0)) {
      pieces.push_back(without_outer_blanks(text.substr(start, at - start)));
      start = at + 1;
    } else if (text[at] == '(' || text[at] == '[' || text[at] == '{') {
      ++depth;
    } else if (text[at] == ')' || text[at] == ']' || text[at] == '}') {
      --depth;
    }
  }
  return pieces;
}

/// The name, and then the parts.
std::vector<std::string_view> name_and_parts(std::string_view text) {
  std::vector<std::string_view> pieces = split_outside_brackets(text, '.');
  const std::size_t open = text.find('(');
  if (pieces.size() > 1 || open == std::string_view::npos || open == 0 || !text.ends_with(')')) return pieces;
  pieces = split_outside_brackets(text.substr(open + 1, text.size() - open - 2), ',');
  pieces.insert(pieces.begin(), without_outer_blanks(text.substr(0, open)));
  return pieces;
}

bool names_a_variable(const syntax::Node& term, const Scope& scope) {
  if (term.kind == syntax::Kind::name) return std::ranges::count(scope, term.text, &ir::Variable::name) > 0;
  return std::ranges::any_of(term.children, [&](const syntax::Node& child) { return names_a_variable(child, scope); });
}

}  // namespace

PlainLabels::PlainLabels(const std::vector<ir::ActionDeclaration>& labels, const Declarations& declarations)
    : labels_(labels), declarations_(declarations) {
  for (ir::ActionId id = 0; id < labels.size(); ++id) {
    for (const std::string_view action : split_outside_brackets(labels[id].name, '|')) {
      std::vector<ir::ActionId>& named = by_name_[name_and_parts(action).front()];
      if (named.empty() || named.back() != id) named.push_back(id);
    }
  }
}

std::string PlainLabels::no_such_label(std::string_view wanted) const {
  std::vector<std::string> names;
  names.reserve(labels_.size());
  for (const ir::ActionDeclaration& label : labels_) names.push_back(label.name);
  std::string hint = source::did_you_mean(wanted, names);
  const auto namesakes = by_name_.find(name_and_parts(wanted).front());
  if (hint.empty() && namesakes != by_name_.end()) hint = ", though it has `" + names[namesakes->second.front()] + "`";
  return "the model has no such action" + hint;
}

ir::ActionFormula PlainLabels::exactly(const std::string& label, const source::Span& span) const {
  ir::ActionFormula formula{.kind = ir::ActionFormula::Kind::pattern, .span = span};
  for (ir::ActionId id = 0; id < labels_.size(); ++id) {
    if (labels_[id].name == label) formula.fits.push_back({id, {}});
  }
  if (formula.fits.empty()) formula.impossible_because = no_such_label(label);
  return formula;
}

PlainLabels::Pattern PlainLabels::pattern_of_application(const syntax::Node& application, const Scope& scope,
                                                         std::vector<ir::Expr>& holes) const {
  Pattern pattern{application[0].text};
  for (const syntax::Node& part : std::span(application.children).subspan(1)) {
    pattern.parts.push_back(pattern_of_part(part, scope, holes));
  }
  return pattern;
}

PlainLabels::Pattern PlainLabels::pattern_of_part(const syntax::Node& part, const Scope& scope,
                                                  std::vector<ir::Expr>& holes) const {
  try {
    ir::Expr value = declarations_.data(part, scope);
    if (value->sort->kind != ir::SortKind::function) {
      holes.push_back(std::move(value));
      return {.hole = holes.size() - 1};
    }
  } catch (const source::InputError&) {
    if (part.kind == syntax::Kind::application && part[0].kind == syntax::Kind::name) {
      return pattern_of_application(part, scope, holes);
    }
    if (names_a_variable(part, scope)) throw;
  }
  return {without_blanks(part.span.text())};
}

std::optional<ir::Value> PlainLabels::value_of(std::string_view text, ir::Sort sort) {
  const auto [entry, added] = values_.try_emplace({text, sort});
  if (!added) return entry->second;
  try {
    source::Span input{source::make_file("", std::string(text)), 0, static_cast<std::uint32_t>(text.size())};
    const syntax::Node term = syntax::parse_data(input);
    syntax::expect_end(input);
    const ir::Value value = ir::evaluate(declarations_.data(term, {}, sort));
    if (ir::is_exact(value)) entry->second = value;
  } catch (const source::InputError&) {
    return std::nullopt;
  }
  return entry->second;
}

bool PlainLabels::fits(const Pattern& pattern, std::string_view text, Attempt& attempt) {
  if (pattern.hole) {
    const ir::Expr& hole = attempt.formula.holes[*pattern.hole];
    const std::optional<ir::Value> value = value_of(text, hole->sort);
    attempt.fit.holes[*pattern.hole] = value.value_or(0);
    return value && (!hole->free_variables.empty() || ir::evaluate(hole) == *value);
  }
  if (pattern.parts.empty()) return without_blanks(text) == pattern.head;
  const std::vector<std::string_view> pieces = name_and_parts(text);
  if (pieces.front() != pattern.head || pieces.size() != pattern.parts.size() + 1) return false;
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    if (!fits(pattern.parts[i], pieces[i + 1], attempt)) return false;
  }
  return true;
}

void PlainLabels::fit_in_any_order(std::span<const Pattern> patterns, std::span<std::string_view> texts,
                                   Attempt& attempt) {
  source::stop_point();
  if (patterns.empty()) return attempt.formula.fits.push_back(attempt.fit);
  for (std::string_view& text : texts) {
    std::swap(texts.front(), text);
    if (fits(patterns.front(), texts.front(), attempt))
      fit_in_any_order(patterns.subspan(1), texts.subspan(1), attempt);
    std::swap(texts.front(), text);
  }
}

ir::ActionFormula PlainLabels::fitting(std::span<const syntax::Node> actions, const Scope& scope,
                                       const source::Span& span) {
  if (actions.size() > max_pattern_actions) {
    throw source::InputError(
        "formula-limit", span,
        "write a label of more than " + std::to_string(max_pattern_actions) + " actions in quotes");
  }
  ir::ActionFormula formula{.kind = ir::ActionFormula::Kind::pattern, .span = span};
  std::vector<Pattern> patterns;
  for (const syntax::Node& action : actions) patterns.push_back(pattern_of_application(action, scope, formula.holes));
  if (const auto named = by_name_.find(patterns.front().head); named != by_name_.end()) {
    for (const ir::ActionId id : named->second) {
      std::vector<std::string_view> texts = split_outside_brackets(labels_[id].name, '|');
      Attempt attempt{formula, {id, std::vector<ir::Value>(formula.holes.size())}};
      if (texts.size() == patterns.size()) fit_in_any_order(patterns, texts, attempt);
    }
  }
  if (formula.fits.empty()) formula.impossible_because = no_such_label(span.text());
  return formula;
}

}  // namespace railcheck::mcrl2::formula
