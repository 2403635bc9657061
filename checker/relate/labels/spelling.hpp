#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Labels as text, which is how models in different languages meet.
namespace railcheck::relate {

inline constexpr std::string_view tau_text = "tau";

bool is_word_character(char character);
/// 1 for an opening bracket, -1 for a closing one, otherwise 0.
int nesting_change(char character);
std::string_view trimmed(std::string_view text);

/// The trimmed parts between the separators that are outside all brackets.
std::vector<std::string_view> split_outside_brackets(std::string_view text, std::string_view separator);

/// One spelling for an action: blanks only between words and after commas, and `a.1` for `a[1]`.
std::string tidy_action(std::string_view action);
/// The tidy actions of a multi-action. None for tau.
std::vector<std::string> actions_of(std::string_view label);
/// The actions in alphabetical order, or "tau".
std::string label_of(std::vector<std::string> actions);
inline std::string tidy_label(std::string_view label) { return label_of(actions_of(label)); }

/// The action without its arguments.
inline std::string_view name_part(std::string_view action) { return action.substr(0, action.find('(')); }

/// In double quotes, with a backslash before each quote and backslash.
std::string in_quotes(std::string_view text);

}  // namespace railcheck::relate
