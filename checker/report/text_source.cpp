#include "checker/report/text_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "checker/report/text.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::report {
namespace {

/// Up to `count` characters from the front of `text`, which loses them.
std::string_view take_characters(std::string_view& text, std::size_t count) {
  std::size_t offset = 0;
  for (; count > 0 && offset < text.size(); --count) source::next_character(text, offset);
  const std::string_view taken = text.substr(0, offset);
  text.remove_prefix(offset);
  return taken;
}

}  // namespace

void print_source_line(std::ostream& out, const source::Span& span, std::size_t indent, const Style& style) {
  constexpr std::size_t context = 70;
  const source::Position begin = span.position();
  const source::Position end = span.file->position(span.end);
  std::string_view line = span.file->as_saved().line(begin.line);
  if (line.empty()) return;
  const std::size_t skipped = begin.column - 1 > context ? begin.column - 1 - context : 0;
  take_characters(line, skipped);
  const std::string before = (skipped > 0 ? "..." : "") + printable(take_characters(line, begin.column - 1 - skipped));
  const std::size_t length = end.line == begin.line ? std::max(end.column, begin.column) - begin.column : context;
  const std::string marked = printable(take_characters(line, std::min(length, context)));
  const std::string after = printable(take_characters(line, context));
  const std::string gutter = fmt::format("{:>{}} | ", begin.line, indent + 4);
  const std::string caret = "^" + std::string(std::max<std::size_t>(source::character_count(marked), 1) - 1, '~');
  out << style.faint(gutter) << before << marked << after << (line.empty() ? "" : "...") << '\n'
      << style.faint(std::string(gutter.size() - 2, ' ') + "| ") << std::string(source::character_count(before), ' ')
      << style.good(caret) << '\n';
}

void print_diagnostic(std::ostream& out, const source::Diagnostic& diagnostic, const Style& style) {
  const source::Span& span = diagnostic.span;
  const bool has_place = span && !span.file->text().empty();
  const std::string place = has_place ? fmt::format("{}:{}", file_and_line(span), span.position().column) : "railcheck";
  const std::string severity = fmt::format("{}:", name_of(diagnostic.severity));
  out << style.strong(place + ":") << ' '
      << (diagnostic.severity == source::Severity::error ? style.bad(severity) : style.caution(severity)) << ' '
      << printable(diagnostic.message) << '\n';
  if (has_place) print_source_line(out, span, 1, style);
}

}  // namespace railcheck::report
