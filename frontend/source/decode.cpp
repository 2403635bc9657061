#include <algorithm>
#include <array>
#include <optional>

#include "frontend/source/read.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::source {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;
};

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr std::array<WideEncoding, 4> wide_encodings{
    {{"\xFF\xFE\0\0"sv, 4, false}, {"\0\0\xFE\xFF"sv, 4, true}, {"\xFF\xFE"sv, 2, false}, {"\xFE\xFF"sv, 2, true}}};

char32_t unit_at(std::string_view bytes, std::size_t offset, const WideEncoding& encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
    const std::size_t byte = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + byte]);
  }
  return unit;
}

/// Without a mark, wide text gives itself away by its ASCII characters, which every input language needs.
bool looks_like(std::string_view bytes, const WideEncoding& encoding) {
  if (bytes.size() % encoding.unit_bytes != 0) return false;
  std::size_t ascii = 0;
  for (std::size_t offset = 0; offset < bytes.size(); offset += encoding.unit_bytes) {
    const char32_t unit = unit_at(bytes, offset, encoding);
    if (unit == 0) return false;
    ascii += unit < 0x80 ? 1 : 0;
  }
  return 4 * ascii > bytes.size() / encoding.unit_bytes;
}

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  if (bytes.find('\0') == std::string_view::npos) return std::nullopt;
  for (const WideEncoding& encoding : wide_encodings) {
    if (looks_like(bytes, encoding)) return encoding;
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, const WideEncoding& encoding) {
  const std::size_t width = encoding.unit_bytes;
  std::string text;
  for (std::size_t offset = 0; offset + width <= bytes.size(); offset += width) {
    char32_t character = unit_at(bytes, offset, encoding);
    if (character >> 10U == 0xD800U >> 10U && offset + 2 * width <= bytes.size()) {
      if (const char32_t low = unit_at(bytes, offset + width, encoding); low >> 10U == 0xDC00U >> 10U) {
        character = 0x10000U + ((character & 0x3FFU) << 10U | (low & 0x3FFU));
        offset += width;
      }
    }
    append_character(text, character);
  }
  return text;
}

char32_t windows_1252_character(char byte) {
  // It differs from Latin-1 in 0x80 to 0x9F only.
  constexpr std::u32string_view differing = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(differing.size() == 32);
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? differing[code - 0x80U] : code;
}

/// In a file that is marked as UTF-8, only the stray bytes are taken for Windows-1252.
std::string from_windows_1252(std::string_view bytes) {
  const bool marked = bytes.starts_with(utf8_mark);
  std::string text;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const std::size_t start = offset;
    const char32_t character = marked ? next_character(bytes, offset) : static_cast<char32_t>(bytes[offset++]);
    append_character(text, offset == start + 1 ? windows_1252_character(bytes[start]) : character);
  }
  return text;
}

void normalise_layout(std::string& text) {
  std::size_t from = 0;
  while (std::string_view(text).substr(from).starts_with(utf8_mark)) from += utf8_mark.size();
  std::size_t to = 0;
  for (; from < text.size(); ++from) {
    if (text[from] == '\r' && from + 1 < text.size() && text[from + 1] == '\n') continue;
    text[to++] = text[from] == '\r' ? '\n' : text[from];
  }
  text.resize(to);
  constexpr char dos_end_of_file = '\x1A';
  if (text.ends_with(dos_end_of_file)) text.pop_back();
}

std::optional<std::string_view> document_kind(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signatures{{
      {"%PDF-1.", "a PDF document"},
      {"PK\x03\x04", "a ZIP archive, such as an .xlsx or .docx document"},
      {"\xD0\xCF\x11\xE0", "an .xls or .doc document"},
      {"{\\rtf", "a rich text document"},
      {"\x1F\x8B", "compressed with gzip"},
  }};
  for (const auto& [signature, kind] : signatures) {
    if (bytes.starts_with(signature)) return kind;
  }
  return std::nullopt;
}

bool looks_binary(std::string_view text) {
  const auto is_control = [](char byte) {
    return static_cast<unsigned char>(byte) < 0x20 && (byte < '\t' || byte > '\r');
  };
  const auto controls = static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_control));
  return text.find('\0') != std::string_view::npos || controls > text.size() / 20 + 1;
}

}  // namespace

FilePtr decode(const std::string& path, std::string bytes, Diagnostics& diagnostics, const ReadOptions& options) {
  const auto refuse = [&](const char* code, const std::string& problem) {
    diagnostics.error(code, whole(make_file(path, "")), "`" + path + "` is " + problem);
    return nullptr;
  };
  if (const auto kind = document_kind(bytes)) {
    return refuse("binary-file", std::string(*kind) + ", not text; save it as plain text");
  }
  const auto wide = wide_encoding_of(bytes);
  const bool legacy = !wide && !is_utf8(bytes);
  std::string text = wide ? from_wide(bytes, *wide) : legacy ? from_windows_1252(bytes) : std::move(bytes);
  normalise_layout(text);
  if (looks_binary(text)) return refuse("binary-file", "a binary file, not text");
  if (text.size() > max_data_bytes) return refuse("file-too-large", "too large once it is decoded");
  if (!options.may_be_empty && text.find_first_not_of(" \t\n\f\v") == std::string::npos) {
    return refuse("empty-file", "empty");
  }
  FilePtr file = make_file(path, std::move(text));
  if (legacy) {
    const auto is_foreign = [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; };
    const auto first = std::find_if(file->text().begin(), file->text().end(), is_foreign) - file->text().begin();
    const auto offset = static_cast<std::uint32_t>(first);
    diagnostics.add({Severity::note, "encoding", "this file is not UTF-8, and is read as Windows-1252",
                     Span{file, offset, offset}});
  }
  return file;
}

}  // namespace railcheck::source
