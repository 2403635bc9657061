#include "checker/cli/project/setting.hpp"

#include <toml++/toml.h>

#include <algorithm>

#include "frontend/source/unicode.hpp"

namespace railcheck::cli {
namespace {

class SettingBuilder {
 public:
  explicit SettingBuilder(source::FilePtr file) : file_(std::move(file)) {
    const std::string& text = file_->text();
    for (std::size_t offset = 0; offset < text.size();) {
      offsets_.push_back(static_cast<std::uint32_t>(offset));
      if (source::next_character(text, offset) == '\n') line_starts_.push_back(offsets_.size());
    }
    offsets_.push_back(static_cast<std::uint32_t>(text.size()));
  }

  source::Span span_of(const toml::source_region& region) const {
    const std::uint32_t begin = offset_of(region.begin);
    return {file_, begin, std::max(begin, offset_of(region.end))};
  }

  Setting build(const toml::node& node, std::size_t depth) const {
    constexpr std::size_t max_nesting = 16;
    Setting setting{.span = span_of(node.source())};
    if (depth > max_nesting) throw source::InputError("too-deep", setting.span, "this is nested too deeply");
    if (const auto* text = node.as_string()) {
      setting.type = Setting::Type::text;
      setting.text = text->get();
    } else if (const auto* integer = node.as_integer()) {
      setting.type = Setting::Type::integer;
      setting.integer = integer->get();
      setting.text = std::to_string(setting.integer);
    } else if (const auto* boolean = node.as_boolean()) {
      setting.type = Setting::Type::boolean;
      setting.text = boolean->get() ? "true" : "false";
    } else if (const auto* list = node.as_array()) {
      setting.type = Setting::Type::list;
      for (const toml::node& item : *list) setting.items.push_back(build(item, depth + 1));
    } else if (const auto* table = node.as_table()) {
      setting.type = Setting::Type::table;
      setting.items = members_of(*table, depth);
    }
    return setting;
  }

 private:
  std::vector<Setting> members_of(const toml::table& table, std::size_t depth) const {
    std::vector<Setting> members;
    for (const auto& [key, value] : table) {
      Setting& member = members.emplace_back(build(value, depth + 1));
      member.key = key.str();
      member.key_span = span_of(key.source());
    }
    std::sort(members.begin(), members.end(),
              [](const Setting& left, const Setting& right) { return left.key_span.begin < right.key_span.begin; });
    return members;
  }

  std::uint32_t offset_of(const toml::source_position& position) const {
    if (!position) return 0;
    if (position.line > line_starts_.size()) return offsets_.back();
    return offsets_[std::min(line_starts_[position.line - 1] + position.column - 1, offsets_.size() - 1)];
  }

  source::FilePtr file_;
  /// toml++ counts characters: the offset of each, and the first of each line.
  std::vector<std::uint32_t> offsets_;
  std::vector<std::size_t> line_starts_{0};
};

}  // namespace

std::optional<Setting> parse_toml(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  const SettingBuilder builder(file);
  try {
    return builder.build(toml::parse(file->text()), 0);
  } catch (const toml::parse_error& error) {
    diagnostics.error("toml-syntax", builder.span_of(error.source()), std::string(error.description()));
  } catch (const source::InputError& error) {
    diagnostics.add(error.diagnostic());
  }
  return std::nullopt;
}

source::Span contents_of(const Setting& text) {
  const source::Span& quoted = text.span;
  const std::string_view written = quoted.text();
  std::uint32_t opener = written.starts_with("'''") || written.starts_with(R"(""")") ? 3 : 1;
  if (opener == 3 && written.substr(opener).starts_with('\n')) ++opener;
  const std::uint32_t begin = quoted.begin + opener;
  const auto size = static_cast<std::uint32_t>(text.text.size());
  if (written.size() >= opener && written.substr(opener).starts_with(text.text))
    return {quoted.file, begin, begin + size};
  // With escapes the string is not in the file as it stands, so a copy is put at the same line and column.
  const source::Position start = quoted.file->position(begin);
  const std::string margin = std::string(start.line - 1, '\n') + std::string(start.column - 1, ' ');
  source::Span copy = source::whole(source::make_file(quoted.file->path(), margin + text.text));
  copy.begin = static_cast<std::uint32_t>(margin.size());
  return copy;
}

}  // namespace railcheck::cli
