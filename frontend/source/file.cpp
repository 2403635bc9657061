#include "frontend/source/file.hpp"

#include <algorithm>

namespace railcheck::source {

File::File(std::string path, std::string text) : path_(std::move(path)), text_(std::move(text)), line_starts_{0} {
  for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
    if (text_[offset] == '\n') line_starts_.push_back(offset + 1);
  }
}

File::File(FilePtr saved, std::string text, std::vector<Anchor> anchors) : File(saved->path(), std::move(text)) {
  saved_ = std::move(saved);
  anchors_ = std::move(anchors);
}

Position File::position(std::uint32_t offset) const {
  if (saved_) {
    const auto is_before = [](std::uint32_t byte, const Anchor& anchor) { return byte < anchor.repaired; };
    const auto next = std::upper_bound(anchors_.begin(), anchors_.end(), offset, is_before);
    const Anchor last = next == anchors_.begin() ? Anchor{} : *(next - 1);
    return saved_->position(last.saved + (offset - last.repaired));
  }
  offset = std::min(offset, static_cast<std::uint32_t>(text_.size()));
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
  const auto before = std::count_if(text_.begin() + *(next_line - 1), text_.begin() + offset, starts_character);
  return {static_cast<std::uint32_t>(next_line - line_starts_.begin()), static_cast<std::uint32_t>(before + 1)};
}

std::string_view File::line(std::uint32_t number) const {
  if (number == 0 || number > line_starts_.size()) return {};
  const std::string_view rest = std::string_view(text_).substr(line_starts_[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

FilePtr make_file(std::string path, std::string text) {
  return std::make_shared<const File>(std::move(path), std::move(text));
}

Span whole(FilePtr file) {
  const auto size = static_cast<std::uint32_t>(file->text().size());
  return {std::move(file), 0, size};
}

}  // namespace railcheck::source
