#include "checker/cli/language.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace railcheck::cli {
namespace {

bool is_word_character(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_';
}

std::string_view after_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n\f\v"), text.size()));
}

std::string_view first_word(std::string_view text) {
  return {text.begin(), std::find_if_not(text.begin(), text.end(), is_word_character)};
}

/// No FSP definition starts with one of these.
bool opens_mcrl2_section(std::string_view word) {
  const auto keywords = {"sort", "cons", "map", "var", "eqn", "glob", "act", "proc", "init"};
  return std::find(keywords.begin(), keywords.end(), word) != keywords.end();
}

}  // namespace

std::optional<Language> language_named(std::string_view name) {
  if (name == "fsp") return Language::fsp;
  if (name == "mcrl2") return Language::mcrl2;
  if (name == "aut") return Language::aut;
  return std::nullopt;
}

std::optional<Language> language_of_path(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension == ".lts" || extension == ".ltsa") return Language::fsp;
  return extension.empty() ? std::nullopt : language_named(extension.substr(1));
}

Language language_of_text(std::string_view text) {
  text = after_blanks(text);
  if (first_word(text) == "des" && after_blanks(text.substr(3)).starts_with('(')) return Language::aut;
  if (text.starts_with('%') || opens_mcrl2_section(first_word(text))) return Language::mcrl2;
  if (text.starts_with("//") || text.starts_with("/*")) return Language::fsp;
  // The start is a mistake in either language. The right parser gives the better message.
  const bool has_init =
      text.find("\ninit ") != std::string_view::npos || text.find("\ninit\n") != std::string_view::npos;
  return has_init && text.find(';') != std::string_view::npos ? Language::mcrl2 : Language::fsp;
}

}  // namespace railcheck::cli
