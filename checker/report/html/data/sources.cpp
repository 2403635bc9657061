#include <algorithm>
#include <array>

#include "checker/report/html/data/data.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::report {

std::size_t PageSources::index_of(const source::FilePtr& file) {
  if (const auto known = index_of_.find(file); known != index_of_.end()) return known->second;
  // Each variant of a project reads its file anew.
  const auto same = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.file->path() == file->path() && entry.file->as_saved().text() == file->as_saved().text();
  });
  const auto index = static_cast<std::size_t>(same - entries_.begin());
  if (same == entries_.end()) entries_.push_back({file, {}});
  return index_of_[file] = index;
}

Json PageSources::place(const source::Span& span) {
  if (!span || span.end == 0) return {};
  const std::size_t index = index_of(span.file);
  const source::Position begin = span.position();
  const source::Position end = span.file->position(span.end);
  entries_[index].lines.insert(begin.line);
  return json_numbers(std::array<std::size_t, 5>{index, begin.line, begin.column, end.line, end.column});
}

Json PageSources::to_json() const {
  constexpr std::size_t longest_kept_line = 2000;
  return Json::array_of(entries_, [](const Entry& entry) {
    const source::File& file = entry.file->as_saved();
    Json json = Json::object();
    Json lines = Json::array();
    if (file.text().size() <= max_embedded_source_bytes) {
      for (std::uint32_t number = 1; number <= file.line_count(); ++number) lines.push(file.line(number));
    } else {
      for (const std::uint32_t number : entry.lines)
        lines.push(source::first_characters(file.line(number), longest_kept_line));
      json.set("numbers", json_numbers(entry.lines));
    }
    json.set("path", file.path()).set("lines", std::move(lines));
    return json;
  });
}

}  // namespace railcheck::report
