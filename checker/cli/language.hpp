#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace railcheck::cli {

enum class Language { fsp, mcrl2, aut };

/// By its name, as in --language.
std::optional<Language> language_named(std::string_view name);
std::optional<Language> language_of_path(const std::string& path);
/// By what the text starts with, or failing that, by the keywords and signs that only one language has.
Language language_of_text(std::string_view text);

}  // namespace railcheck::cli
