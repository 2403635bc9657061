#include "checker/logic/wording.hpp"

namespace railcheck::logic {
namespace {

constexpr std::size_t max_quoted_bytes = 160;

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace

std::string quote(std::string_view text) {
  std::string line;
  bool in_comment = false;
  bool in_label = false;
  for (const char byte : text) {
    in_comment = byte != '\n' && (in_comment || (byte == '%' && !in_label));
    if (in_comment) continue;
    if (byte == '"') in_label = !in_label;
    if (line.size() >= max_quoted_bytes && !continues_character(byte)) return "`" + line + "...`";
    if (byte != ' ' && byte != '\t' && byte != '\n') {
      line += byte;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return "`" + line + "`";
}

std::string quote_with_line(const source::Span& span) {
  if (!span) return quote("");
  const std::string& text = span.file->text();
  const bool one_line = text.find('\n') >= text.find_last_not_of('\n');
  return quote(span.text()) + (one_line ? "" : " (line " + std::to_string(span.position().line) + ")");
}

}  // namespace railcheck::logic
