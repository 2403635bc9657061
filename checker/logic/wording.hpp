#pragma once

#include <string>
#include <string_view>

#include "frontend/source/file.hpp"

namespace railcheck::logic {

/// Source text in backquotes: on one line, without comments, and cut if it is long.
std::string quote(std::string_view text);

/// The same, followed by its line if the file has more than one.
std::string quote_with_line(const source::Span& span);

}  // namespace railcheck::logic
