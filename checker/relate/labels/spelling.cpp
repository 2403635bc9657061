#include "checker/relate/labels/spelling.hpp"

#include <algorithm>
#include <cctype>

namespace railcheck::relate {

bool is_word_character(char character) {
  const auto byte = static_cast<unsigned char>(character);
  return byte >= 0x80 || std::isalnum(byte) != 0 || character == '_' || character == '\'';
}

int nesting_change(char character) {
  if (character == '(' || character == '[' || character == '{') return 1;
  return character == ')' || character == ']' || character == '}' ? -1 : 0;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

std::vector<std::string_view> split_outside_brackets(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += nesting_change(text[at]);
    if (depth == 0 && at >= start && text.substr(at).starts_with(separator)) {
      parts.push_back(trimmed(text.substr(start, at - start)));
      start = at + separator.size();
    }
  }
  parts.push_back(trimmed(text.substr(start)));
  return parts;
}

std::string tidy_action(std::string_view action) {
  std::string tidy;
  int depth = 0;
  bool after_blank = false;
  bool in_index = false;
  for (const char character : action) {
    if (character == ' ' || character == '\t') {
      after_blank = true;
      continue;
    }
    if (!tidy.empty() &&
        (tidy.back() == ',' || (after_blank && is_word_character(tidy.back()) && is_word_character(character)))) {
      tidy += ' ';
    }
    after_blank = false;
    depth += nesting_change(character);
    if (character == '[' && depth == 1) {
      in_index = true;
      if (!tidy.empty()) tidy += '.';
    } else if (character == ']' && depth == 0 && in_index) {
      in_index = false;
    } else {
      tidy += character;
    }
  }
  return tidy;
}

std::vector<std::string> actions_of(std::string_view label) {
  std::vector<std::string> actions;
  for (const std::string_view action : split_outside_brackets(label, "|")) {
    if (action != tau_text) actions.push_back(tidy_action(action));
  }
  return actions;
}

std::string label_of(std::vector<std::string> actions) {
  if (actions.empty()) return std::string(tau_text);
  std::sort(actions.begin(), actions.end());
  std::string label = std::move(actions.front());
  for (std::size_t index = 1; index < actions.size(); ++index) label += '|' + actions[index];
  return label;
}

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char character : text) {
    if (character == '"' || character == '\\') quoted += '\\';
    quoted += character;
  }
  return quoted + '"';
}

}  // namespace railcheck::relate
