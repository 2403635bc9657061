#include "checker/relate/labels/label_map.hpp"

#include <algorithm>

#include "checker/relate/labels/spelling.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

constexpr std::string_view label_map_heading = "railcheck-labels";

void require_label_map_heading(const source::Span& line) {
  const std::string expected = std::string(label_map_heading) + ' ' + std::to_string(label_map_version);
  if (tidy_action(line.text()) == expected) return;
  throw source::InputError("bad-version", line,
                           line.text().starts_with(label_map_heading)
                               ? "this railcheck reads only label maps that start with `" + expected + '`'
                               : "a label map starts with the line `" + expected + '`');
}

}  // namespace

LabelMap::Selector LabelMap::selector(std::string_view text, const source::Span& span) {
  text = trimmed(text);
  for (const std::size_t side : {left_side, right_side}) {
    const std::string_view prefix = side == left_side ? "left:" : "right:";
    if (text.starts_with(prefix)) return {Pattern(text.substr(prefix.size()), span), side};
  }
  return {Pattern(text, span), std::nullopt};
}

std::optional<Pattern::Match> LabelMap::Selector::match(std::string_view action, std::size_t on_side) {
  if (side && *side != on_side) return std::nullopt;
  auto found = pattern.match(action);
  used = used || found.has_value();
  return found;
}

void LabelMap::hide(std::string_view patterns, const source::Span& span) {
  patterns = trimmed(patterns);
  if (patterns.starts_with('{') && patterns.ends_with('}')) patterns = patterns.substr(1, patterns.size() - 2);
  for (const std::string_view pattern : split_outside_brackets(patterns, ",")) {
    if (!pattern.empty() && pattern != tau_text) hidden_.push_back(selector(pattern, span));
  }
}

void LabelMap::rename(std::string_view from, std::string_view to, const source::Span& span) {
  Rule rule{selector(from, span), Pattern(to, span)};
  if (rule.from.pattern.text() == tau_text) throw source::InputError("bad-pattern", span, "`tau` cannot be renamed");
  rule.to.require_filled_by(rule.from.pattern);
  rules_.push_back(std::move(rule));
}

void LabelMap::add_rule(std::string_view rule, const source::Span& span) {
  const auto sides = split_outside_brackets(rule, "->");
  if (sides.size() != 2) {
    throw source::InputError(
        "bad-pattern", span,
        "expected one rule with matching brackets, such as `train.$t.lock -> lock($t)`, but found `" +
            std::string(rule) + '`');
  }
  rename(sides[0], sides[1], span);
}

void LabelMap::read(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  bool started = false;
  for (std::uint32_t number = 1; number <= file->line_count(); ++number) {
    source::stop_point();
    const std::string_view whole = file->line(number);
    const std::string_view line = trimmed(whole.substr(0, whole.find('#')));
    if (line.empty()) continue;
    const auto begin = static_cast<std::uint32_t>(line.data() - file->text().data());
    const source::Span span{file, begin, begin + static_cast<std::uint32_t>(line.size())};
    try {
      if (started) {
        add_rule(line, span);
      } else {
        require_label_map_heading(span);
      }
    } catch (const source::InputError& error) {
      diagnostics.add(error.diagnostic());
      if (!started) return;
    }
    started = true;
  }
  if (!started) diagnostics.error("empty-file", {file, 0, 0}, "this label map has only comments");
}

std::string LabelMap::renamed(const std::string& action, std::size_t side) {
  for (Rule& rule : rules_) {
    if (const auto match = rule.from.match(action, side)) return tidy_action(rule.to.fill(*match));
  }
  return action;
}

bool LabelMap::hides(std::string_view action, std::size_t side) {
  bool found = false;
  for (Selector& selector : hidden_) found = selector.match(action, side).has_value() || found;
  return found;
}

std::string LabelMap::apply(std::string_view label, std::size_t side) {
  source::stop_point();
  std::vector<std::string> shown;
  for (const std::string& action : actions_of(label)) {
    std::string name = renamed(action, side);
    const bool hidden_before = hides(action, side);
    const bool hidden_after = name == tau_text || (name != action && hides(name, side));
    if (!hidden_before && !hidden_after) shown.push_back(std::move(name));
  }
  return label_of(std::move(shown));
}

void LabelMap::warn_of_unused(const std::vector<std::string>& labels, source::Diagnostics& diagnostics) const {
  std::vector<std::string> names;
  const auto warn = [&](const Selector& selector, const std::string& verb) {
    if (selector.used) return;
    for (std::size_t index = names.size(); index < labels.size(); ++index) names.emplace_back(name_part(labels[index]));
    const std::string& text = selector.pattern.text();
    const bool known = std::find(names.begin(), names.end(), text) != names.end();
    diagnostics.warning(
        "unused-pattern", selector.pattern.span(),
        '`' + text + "` " + verb + " no action that happens" + (known ? "" : source::did_you_mean(text, names)));
  };
  for (const Selector& selector : hidden_) warn(selector, "hides");
  for (const Rule& rule : rules_) warn(rule.from, "renames");
}

}  // namespace railcheck::relate
