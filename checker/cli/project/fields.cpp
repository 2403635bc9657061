#include "checker/cli/project/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace railcheck::cli {
namespace {

/// Project files are shared between systems, so a backslash separates folders too.
void resolve_path(Mention& path) {
  std::replace(path.text.begin(), path.text.end(), '\\', '/');
  const std::filesystem::path full = std::filesystem::path(path.span.file->path()).parent_path() / path.text;
  // Dropping "folder/.." is wrong if the folder is a symbolic link.
  std::error_code ignored;
  const bool same = std::filesystem::weakly_canonical(full, ignored) ==
                    std::filesystem::weakly_canonical(full.lexically_normal(), ignored);
  path.text = (same ? full.lexically_normal() : full).string();
}

}  // namespace

void Fields::error(const source::Span& span, const std::string& message) {
  diagnostics_.error("bad-project", span, message);
}

bool Fields::has_type(const Setting& value, const std::string& key, Setting::Type type) {
  constexpr std::array<std::string_view, 5> wanted{"a string in quotes", "a whole number", "true or false",
                                                   "a list in [ ]", "a table such as { name = value }"};
  if (value.type != type)
    error(value.span, fmt::format("`{}` takes {}", key, wanted.at(static_cast<std::size_t>(type))));
  return value.type == type;
}

const Setting* Fields::find(const std::string& key) {
  known_.push_back(key);
  const auto found =
      std::find_if(table_.items.begin(), table_.items.end(), [&](const Setting& one) { return one.key == key; });
  return found == table_.items.end() ? nullptr : &*found;
}

const Setting* Fields::find(const std::string& key, Setting::Type type) {
  const Setting* value = find(key);
  return value != nullptr && has_type(*value, key, type) ? value : nullptr;
}

std::optional<Mention> Fields::text(const std::string& key) {
  const Setting* value = find(key, Setting::Type::text);
  if (value == nullptr) return std::nullopt;
  if (value->text.find_first_not_of(" \t\n") == std::string::npos) error(value->span, "`" + key + "` is empty");
  return Mention{value->text, value->span};
}

std::optional<bool> Fields::flag(const std::string& key) {
  const Setting* value = find(key, Setting::Type::boolean);
  return value != nullptr ? std::optional(value->text == "true") : std::nullopt;
}

std::optional<std::uint64_t> Fields::count(const std::string& key, std::int64_t most) {
  const Setting* value = find(key, Setting::Type::integer);
  if (value == nullptr) return std::nullopt;
  if (value->integer >= 1 && value->integer <= most) return static_cast<std::uint64_t>(value->integer);
  error(value->span,
        fmt::format("`{}` must be at {}", key, value->integer < 1 ? "least 1" : fmt::format("most {}", most)));
  return std::nullopt;
}

std::optional<std::vector<Mention>> Fields::texts(const std::string& key) {
  const Setting* value = find(key);
  if (value != nullptr && value->type == Setting::Type::text) return std::vector<Mention>{{value->text, value->span}};
  if (value == nullptr || !has_type(*value, key, Setting::Type::list)) return std::nullopt;
  std::vector<Mention> mentions;
  for (const Setting& item : value->items) {
    if (has_type(item, key, Setting::Type::text)) mentions.push_back({item.text, item.span});
  }
  return mentions;
}

std::optional<std::vector<Mention>> Fields::paths(const std::string& key) {
  auto mentions = texts(key);
  if (mentions) std::for_each(mentions->begin(), mentions->end(), resolve_path);
  return mentions;
}

std::optional<Mention> Fields::path(const std::string& key) {
  auto mention = text(key);
  if (mention) resolve_path(*mention);
  return mention;
}

std::vector<const Setting*> Fields::text_table(const std::string& key) {
  std::vector<const Setting*> members;
  if (const Setting* table = find(key, Setting::Type::table)) {
    for (const Setting& member : table->items) {
      if (member.type == Setting::Type::table) {
        error(member.key_span, "a key with a dot needs quotes, as in \"a.b\" = \"c\"");
      } else if (has_type(member, member.key, Setting::Type::text)) {
        members.push_back(&member);
      }
    }
  }
  return members;
}

std::vector<const Setting*> Fields::tables(const std::string& key) {
  std::vector<const Setting*> all;
  const Setting* list = find(key);
  if (list == nullptr) return all;
  for (const Setting& item : list->items) {
    if (item.type == Setting::Type::table) all.push_back(&item);
  }
  if (list->type == Setting::Type::list && all.size() == list->items.size()) return all;
  error(list->key_span, "each `" + key + "` is a table of its own, with a heading in double brackets");
  return {};
}

void Fields::require(const std::string& key) {
  if (find(key) == nullptr) error(table_.span, heading_ + " needs `" + key + "`");
}

void Fields::refuse_unknown_keys() {
  for (const Setting& member : table_.items) {
    if (std::find(known_.begin(), known_.end(), member.key) != known_.end()) continue;
    diagnostics_.error("unknown-key", member.key_span,
                       heading_ + " has no key `" + member.key + "`" + source::did_you_mean(member.key, known_));
  }
}

}  // namespace railcheck::cli
