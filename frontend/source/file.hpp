#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace railcheck::source {

/// Both count from 1. Columns count characters, not bytes.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// From byte `repaired` on, a repaired text is the same as the saved one from byte `saved` on.
struct Anchor {
  std::uint32_t repaired = 0;
  std::uint32_t saved = 0;
};

/// A decoded input: UTF-8, no byte-order mark, lines ended by '\n'.
class File {
 public:
  File(std::string path, std::string text);
  /// `saved` with some characters replaced. Positions are those of `saved`.
  File(std::shared_ptr<const File> saved, std::string text, std::vector<Anchor> anchors);

  /// The file as its author sees it.
  const File& as_saved() const { return saved_ ? saved_->as_saved() : *this; }
  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  Position position(std::uint32_t offset) const;
  /// The text of a line, without its end.
  std::string_view line(std::uint32_t number) const;
  std::uint32_t line_count() const { return static_cast<std::uint32_t>(line_starts_.size()); }

 private:
  std::string path_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
  std::shared_ptr<const File> saved_;
  std::vector<Anchor> anchors_;
};

using FilePtr = std::shared_ptr<const File>;

/// Wraps text that is already decoded, such as a command-line argument.
FilePtr make_file(std::string path, std::string text);

/// The bytes [begin, end) of a file. A span without a file points nowhere.
struct Span {
  FilePtr file;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  explicit operator bool() const { return file != nullptr; }
  Position position() const { return file ? file->position(begin) : Position{}; }
  std::string_view text() const { return file ? std::string_view(file->text()).substr(begin, end - begin) : ""; }
};

Span whole(FilePtr file);

}  // namespace railcheck::source
