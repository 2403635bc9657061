#pragma once

#include <map>
#include <set>

#include "checker/report/html/figures.hpp"
#include "checker/report/json.hpp"

/// The data that the page's script reads. page/types.d.ts describes it. It is private to one page, and no API.
namespace railcheck::report {

/// Of a larger file, the page holds only the lines that it refers to.
inline constexpr std::size_t max_embedded_source_bytes = 1U << 20U;
/// Of a longer trace, it holds only the end.
inline constexpr std::size_t max_page_steps = 5000;

/// The files that the page refers to, each once.
class PageSources {
 public:
  std::size_t index_of(const source::FilePtr& file);
  /// Null for a span that points nowhere, or at a file as a whole.
  Json place(const source::Span& span);
  Json to_json() const;

 private:
  struct Entry {
    source::FilePtr file;
    std::set<std::uint32_t> lines;
  };
  std::vector<Entry> entries_;
  std::map<source::FilePtr, std::size_t> index_of_;
};

Json page_data(const Report& report);
Json page_trace(const Trace& trace, const std::string& title, const Figures& figures, PageSources& sources);
Json page_graph(const StateGraph& graph);
Json page_station(const CheckedStation& checked);
Json page_story(const station::Story& story);

template <typename Number>
Json json_or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

template <typename Numbers>
Json json_numbers(const Numbers& numbers) {
  return Json::array_of(numbers, [](std::uint64_t number) { return Json(number); });
}

}  // namespace railcheck::report
