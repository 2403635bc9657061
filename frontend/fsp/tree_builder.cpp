#include "frontend/fsp/tree_builder.hpp"

#include <algorithm>

#include "frontend/fsp/limits.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::fsp {

void TreeBuilder::restart(const Token* at) {
  built_.clear();
  expected_.clear();
  depth_ = 0;
  start_ = stuck_ = at;
}

bool TreeBuilder::matches(const Token* at, const TokenPattern& pattern) {
  using Declared = TokenPattern::Declared;
  if (at->kind == pattern.kind && (pattern.text.empty() || at->text == pattern.text) &&
      (pattern.declared == Declared::any || (pattern.declared == Declared::set ? sets_ : ranges_).contains(at->text))) {
    return true;
  }
  if (pattern.description.empty() || at < stuck_) return false;
  if (at > stuck_) expected_.clear();
  stuck_ = at;
  if (!expects(pattern.description)) expected_.push_back(pattern);
  return false;
}

void TreeBuilder::backtrack(const Token* at) {
  while (!built_.empty() && built_.back().after > at) built_.pop_back();
}

void TreeBuilder::add_leaf(Syntax kind, const Token* at) {
  source::stop_point();
  backtrack(at);
  built_.push_back({Node{kind, {file_, at->begin, at->end()}, at->value, {}}, at + 1});
}

std::size_t TreeBuilder::open(const Token* at) {
  backtrack(at);
  return built_.size();
}

void TreeBuilder::close(Syntax kind, bool collapse, std::size_t mark, const Token* first, const Token* after) {
  backtrack(after);
  if (collapse && built_.size() == mark + 1) return;
  Node node{kind, {file_, first->begin, after[-1].end()}, 0, {}};
  node.children.reserve(built_.size() - mark);
  for (std::size_t i = mark; i < built_.size(); ++i) node.children.push_back(std::move(built_[i].node));
  built_.resize(mark);
  built_.push_back({std::move(node), after});
}

void TreeBuilder::enter(const Token* at) {
  if (++depth_ <= max_nesting && !source::stack_is_nearly_full()) return;
  stuck_ = at;
  throw source::InputError("nesting-limit", {file_, at->begin, at->end()},
                           "this is nested more than " + std::to_string(max_nesting) + " levels deep");
}

void TreeBuilder::declare(const Token* keyword) {
  if (keyword->is("set")) sets_.insert(keyword[1].text);
  if (keyword->is("range")) ranges_.insert(keyword[1].text);
}

bool TreeBuilder::expects(std::string_view description) const {
  return std::any_of(expected_.begin(), expected_.end(),
                     [&](const TokenPattern& pattern) { return pattern.description == description; });
}

std::string TreeBuilder::hint() const {
  const Token& found = *stuck_;
  if (stuck_ == start_) {
    if (found.is(".")) return "; only a process or a composite ends in a dot";
    if (found.is("&&") || found.is("->")) return "; a formula with a binary operator needs parentheses round it";
    if (found.kind != TokenKind::lower) return "";
    const std::string near = source::did_you_mean(
        found.text, {"const", "range", "set", "property", "progress", "fluent", "assert", "constraint", "minimal"});
    return near.empty() ? "; a process name starts with a capital" : near;
  }
  const Token& before = stuck_[-1];
  const bool is_keyword = found.kind == TokenKind::fixed && found.text[0] >= 'a' && found.text[0] <= 'z';
  if (is_keyword && expects("an action")) return ", which is a reserved word";
  if (found.kind == TokenKind::number && before.is(".")) return "; write an index in brackets, as in `a[1]`";
  if (found.kind == TokenKind::upper && expects("an action")) {
    return "; an action starts with a small letter, and a set is declared before its use" +
           source::did_you_mean(found.text, {sets_.begin(), sets_.end()});
  }
  if (found.kind == TokenKind::lower && expected_.size() == 1 && expected_[0].kind == TokenKind::upper) {
    return "; it must start with a capital";
  }
  if (found.is("||") && expects(".") && expects("<<")) return "; a parallel composition needs parentheses round it";
  if (before.is(")") && expected_.size() == 1 && expects(";")) return "; a process recurses by its bare name";
  if (found.is("[") && &before == start_) {
    return "; start with a process without indices, as in `P = Q[0], Q[i:R] = ...`";
  }
  if (found.is("|") && expects("->")) return "; an alternative ends in a process, such as STOP";
  return "";
}

source::Diagnostic TreeBuilder::syntax_error() const {
  std::string message = "expected ";
  if (stuck_ == start_ && expected_.size() != 1) {
    message += "a definition";
  } else {
    for (std::size_t i = 0; i < expected_.size(); ++i) {
      if (i > 0) message += i + 1 == expected_.size() ? " or " : ", ";
      const TokenPattern& pattern = expected_[i];
      message += pattern.description == pattern.text ? quote(pattern.text) : std::string(pattern.description);
    }
  }
  constexpr std::size_t longest_shown = 60;
  message += stuck_->kind == TokenKind::end
                 ? ", but the text ends"
                 : ", but found " + quote(source::first_characters(stuck_->text, longest_shown)) + hint();
  return {source::Severity::error, "syntax", message, {file_, stuck_->begin, stuck_->end()}};
}

}  // namespace railcheck::fsp
