#pragma once

#include <iosfwd>

#include "checker/report/style.hpp"
#include "frontend/source/file.hpp"

namespace railcheck::report {

/// The line on which the span starts, and under it a caret that marks the span.
void print_source_line(std::ostream& out, const source::Span& span, std::size_t indent, const Style& style);

}  // namespace railcheck::report
