#include "checker/relate/labels/pattern.hpp"

#include <algorithm>

#include "checker/relate/labels/spelling.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::relate {
namespace {

bool has_balanced_brackets(std::string_view text) {
  int depth = 0;
  for (const char character : text) {
    depth += nesting_change(character);
    if (depth < 0) return false;
  }
  return depth == 0;
}

}  // namespace

Pattern::Pattern(std::string_view text, source::Span span) : text_(trimmed(text)), span_(std::move(span)) {
  if (text_.empty()) throw source::InputError("bad-pattern", span_, "expected an action here");
  if (!has_balanced_brackets(text_)) refuse("its brackets do not match");
  if (split_outside_brackets(text_, "|").size() > 1) refuse("name the actions of a multi-action one at a time");
  const std::string tidy = tidy_action(text_);
  std::size_t holes = 0;
  for (std::string_view rest = tidy; !rest.empty();) {
    if (rest.front() != '$' && rest.front() != '*') {
      parts_.push_back({Part::Kind::literal, std::string(rest.substr(0, rest.find_first_of("$*")))});
      rest.remove_prefix(parts_.back().text.size());
      continue;
    }
    if (++holes > max_pattern_holes) refuse("it has more than " + std::to_string(max_pattern_holes) + " holes");
    const bool named = rest.front() == '$';
    rest.remove_prefix(1);
    parts_.push_back(named ? Part{Part::Kind::placeholder, std::string(take_placeholder(rest))}
                           : Part{Part::Kind::anything, ""});
  }
}

std::string_view Pattern::take_placeholder(std::string_view& rest) const {
  const bool braced = rest.starts_with('{');
  if (braced) rest.remove_prefix(1);
  const std::string_view name =
      rest.substr(0, std::find_if_not(rest.begin(), rest.end(), is_word_character) - rest.begin());
  rest.remove_prefix(name.size());
  if (name.empty() || (braced && !rest.starts_with('}'))) refuse("a placeholder is written `$name` or `${name}`");
  if (braced) rest.remove_prefix(1);
  return name;
}

std::optional<Pattern::Match> Pattern::match(std::string_view action) const {
  for (const bool whole : {true, false}) {
    Attempt attempt{{}, whole};
    if (match_from(0, action, attempt)) return std::move(attempt.match);
  }
  return std::nullopt;
}

bool Pattern::match_from(std::size_t index, std::string_view action, Attempt& attempt) const {
  if (++attempt.steps > max_pattern_steps) refuse("there are too many ways to match it; use fewer holes");
  if (index == parts_.size()) {
    attempt.match.rest = action;
    return action.empty() || (!attempt.whole && std::string_view(".(!").find(action.front()) != std::string_view::npos);
  }
  const Part& part = parts_[index];
  std::string_view expected = part.text;
  if (part.kind != Part::Kind::literal) {
    const auto bound = attempt.match.values.find(part.text);
    if (bound == attempt.match.values.end()) return match_hole(index, action, attempt);
    expected = bound->second;
  }
  return action.starts_with(expected) && match_from(index + 1, action.substr(expected.size()), attempt);
}

bool Pattern::match_hole(std::size_t index, std::string_view action, Attempt& attempt) const {
  const Part& part = parts_[index];
  const bool named = part.kind == Part::Kind::placeholder;
  if (!named && match_from(index + 1, action, attempt)) return true;
  int depth = 0;
  for (std::size_t length = 1; length <= action.size(); ++length) {
    const char last = action[length - 1];
    depth += nesting_change(last);
    if (depth < 0 || (named && depth == 0 && (last == '.' || last == ','))) break;
    if (depth > 0) continue;
    if (named) attempt.match.values[part.text] = action.substr(0, length);
    if (match_from(index + 1, action.substr(length), attempt)) return true;
  }
  attempt.match.values.erase(part.text);
  return false;
}

void Pattern::require_filled_by(const Pattern& from) const {
  std::vector<std::string> known;
  for (const Part& part : from.parts_) {
    if (part.kind == Part::Kind::placeholder) known.push_back('$' + part.text);
  }
  for (const Part& part : parts_) {
    if (part.kind == Part::Kind::anything) refuse("`*` has no value; give it a name, such as `$x`, on both sides");
    const std::string name = '$' + part.text;
    if (part.kind == Part::Kind::placeholder && std::find(known.begin(), known.end(), name) == known.end()) {
      refuse('`' + name + "` is not in `" + from.text_ + '`' + source::did_you_mean(name, known));
    }
  }
}

std::string Pattern::fill(const Match& match) const {
  std::string action;
  for (const Part& part : parts_) {
    action += part.kind == Part::Kind::literal ? std::string_view(part.text) : match.values.at(part.text);
  }
  return action == tau_text ? action : action.append(match.rest);
}

void Pattern::refuse(const std::string& why) const {
  throw source::InputError("bad-pattern", span_, "cannot use the pattern `" + text_ + "`: " + why);
}

}  // namespace railcheck::relate
