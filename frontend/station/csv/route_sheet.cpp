#include <fmt/core.h>

#include <algorithm>

#include "frontend/source/stop.hpp"
#include "frontend/station/csv/sheets.hpp"

namespace railcheck::station::csv {
namespace {

/// The most words that one name in a list may have.
constexpr std::size_t max_name_words = 8;

/// The words of a cell that holds a list.
class Words {
 public:
  explicit Words(const Cell& cell) : cell_(cell) {
    if (cell.text == "-" || cell.text == "\u2013" || cell.text == "\u2014") return;
    std::size_t in_file = 0;
    for (std::size_t begin = 0; begin < cell.text.size();) {
      const std::size_t end = std::min(cell.text.find_first_of(" ,;|=:", begin), cell.text.size());
      if (end > begin) {
        const std::size_t found = cell.span.text().find(cell.text.substr(begin, end - begin), in_file);
        in_file = found == std::string_view::npos ? found : found + (end - begin);
        words_.push_back({begin, end, found});
      }
      begin = end + 1;
    }
  }

  bool done() const { return next_ >= words_.size(); }
  /// The next `count` words as they stand in the cell.
  std::string peek(std::size_t count = 1) const {
    return cell_.text.substr(words_[next_].begin, words_[next_ + count - 1].end - words_[next_].begin);
  }

  /// How many of the next words make the longest of these names, or 0.
  std::size_t match(const Names& names) const {
    std::size_t count = std::min(max_name_words, words_.size() - next_);
    while (count > 0 && !names.find(peek(count))) --count;
    return count;
  }

  Origin take(std::size_t count = 1) {
    const Word& first = words_[next_];
    const Word& last = words_[next_ + count - 1];
    next_ += count;
    source::Span span = cell_.span;
    if (last.in_file != std::string_view::npos) {
      span.end = span.begin + static_cast<std::uint32_t>(last.in_file + last.end - last.begin);
      span.begin += static_cast<std::uint32_t>(first.in_file);
    }
    return {span, ""};
  }

  /// The position of `point` that the word after the next `count` names.
  std::optional<PositionId> position_after(std::size_t count, const Element& point) const {
    if (next_ + count >= words_.size()) return std::nullopt;
    const Word& word = words_[next_ + count];
    return position_named(cell_.text.substr(word.begin, word.end - word.begin), point);
  }

  static std::optional<PositionId> position_named(const std::string& text, const Element& point) {
    const std::string word = keyword(text);
    if (point.kind == ElementKind::point && (word == "n" || word == "r")) return word == "n" ? 0 : 1;
    for (PositionId position = 0; position < point.positions.size(); ++position) {
      if (keyword(point.positions[position].name) == word) return position;
    }
    return std::nullopt;
  }

 private:
  struct Word {
    std::size_t begin;
    std::size_t end;
    /// From the start of the cell as saved.
    std::size_t in_file;
  };

  const Cell& cell_;
  std::vector<Word> words_;
  std::size_t next_ = 0;
};

class RouteSheet {
 public:
  RouteSheet(const TrackNames& names, Layout& layout, source::Diagnostics& diagnostics)
      : names_(names), layout_(layout), diagnostics_(diagnostics) {
    for (ElementId id = 0; id < layout.elements.size(); ++id) {
      const Element& element = layout.elements[id];
      if (element.is_movable()) points_.add(element.name, id);
      if (element.is_end()) ends_.add(element.name, id);
    }
  }

  void read(const std::vector<Row>& rows) {
    for (RouteId id = 0; id < rows.size(); ++id) {
      const Cell& name = rows[id][Column::name];
      if (name.text.empty()) {
        diagnostics_.error("missing-value", name.span, "this route has no name");
      } else if (!routes_.add(name.text, id)) {
        diagnostics_.error("duplicate-name", name.span, fmt::format("an earlier route is also named `{}`", name.text));
      }
    }
    for (const Row& row : rows) layout_.routes.push_back(route(row));
  }

 private:
  Route route(const Row& row) {
    source::stop_point();
    Route route;
    route.name = row[Column::name].text;
    route.origin = {row.span, ""};
    route.sections_origin = {row[Column::sections].span, ""};
    route.points_origin = {row[Column::points].span, ""};
    read_entry_and_exit(row, route);
    route.sections = list(row[Column::sections], names_.sections, "section");
    for (Words words(row[Column::points]); !words.done();) {
      if (!take_setting(words, route.points)) reject_setting(words);
    }
    route.conflicts = list(row[Column::conflicts], routes_, "route");
    route.overlap = demands(row[Column::overlap], false);
    route.flank = demands(row[Column::flank], true);
    return route;
  }

  void read_entry_and_exit(const Row& row, Route& route) {
    const Cell& entry = row[Column::entry];
    if (const auto signal = names_.signals.find(entry.text)) {
      route.entry = *signal;
    } else {
      unknown(entry.text, entry.span, "entry signal", {&names_.signals});
    }
    const Cell& exit = row[Column::exit];
    route.exit_name = exit.text;
    if (const auto signal = names_.signals.find(exit.text)) {
      route.exits = {layout_.signals[*signal].at};
    } else if (const auto end = ends_.find(exit.text)) {
      route.exits = {layout_.across({*end, 0})};
    } else {
      unknown(exit.text, exit.span, "exit signal, buffer or boundary", {&names_.signals, &ends_});
    }
  }

  void unknown(const std::string& name, const source::Span& span, std::string_view what,
               const std::vector<const Names*>& kinds) {
    if (name.empty()) {
      diagnostics_.error("missing-value", span, fmt::format("this route has no {}", what));
    } else {
      diagnostics_.error("unknown-name", span,
                         fmt::format("there is no {} `{}`{}", what, name, suggestion(name, kinds, diagnostics_)));
    }
  }

  void reject(Words& words, std::string_view what, const std::vector<const Names*>& kinds) {
    const std::string word = words.peek();
    unknown(word, words.take().span, what, kinds);
  }

  static bool take_name(Words& words, const Names& names, std::vector<Mention>& mentioned) {
    const std::size_t count = words.match(names);
    if (count == 0) return false;
    const std::uint32_t id = *names.find(words.peek(count));
    mentioned.push_back({id, words.take(count)});
    return true;
  }

  std::vector<Mention> list(const Cell& cell, const Names& names, std::string_view what) {
    std::vector<Mention> mentioned;
    for (Words words(cell); !words.done();) {
      if (!take_name(words, names, mentioned)) reject(words, what, {&names});
    }
    return mentioned;
  }

  /// "P1 reverse", "P1=R" or "P1R".
  bool take_setting(Words& words, std::vector<Setting>& settings) {
    if (const std::size_t count = words.match(points_); count > 0) {
      const ElementId point = *points_.find(words.peek(count));
      const auto position = words.position_after(count, layout_.elements[point]);
      if (position) settings.push_back({point, *position, words.take(count + 1)});
      return position.has_value();
    }
    const std::string word = words.peek();
    const auto point = points_.find(word.substr(0, word.size() - 1));
    if (!point) return false;
    const auto position = Words::position_named(word.substr(word.size() - 1), layout_.elements[*point]);
    if (position) settings.push_back({*point, *position, words.take()});
    return position.has_value();
  }

  void reject_setting(Words& words) {
    if (const std::size_t count = words.match(points_); count > 0) {
      const Element& point = layout_.elements[*points_.find(words.peek(count))];
      std::string choices;
      for (const Position& position : point.positions) choices += (choices.empty() ? "" : " or ") + position.name;
      diagnostics_.error("unknown-position", words.take(count).span,
                         fmt::format("`{}` must be followed by its position: {}", point.name, choices));
    } else {
      reject(words, "point", {&points_});
    }
    // What follows was meant as the position.
    if (!words.done() && words.match(points_) == 0) words.take();
  }

  Demands demands(const Cell& cell, bool with_signals) {
    Demands result;
    for (Words words(cell); !words.done();) {
      if (is_setting(words) && take_setting(words, result.points)) continue;
      if (take_name(words, names_.sections, result.sections)) continue;
      if (with_signals && take_name(words, names_.signals, result.signals)) continue;
      if (words.match(points_) > 0) {
        reject_setting(words);
      } else if (with_signals) {
        reject(words, "section, point or signal", {&names_.sections, &points_, &names_.signals});
      } else {
        reject(words, "section or point", {&names_.sections, &points_});
      }
    }
    return result;
  }

  /// A section or a signal named "P1R" is not the point P1 set reverse.
  bool is_setting(const Words& words) const {
    return words.match(points_) > 0 || (words.match(names_.sections) == 0 && words.match(names_.signals) == 0);
  }

  const TrackNames& names_;
  Layout& layout_;
  source::Diagnostics& diagnostics_;
  Names points_;
  Names ends_;
  Names routes_;
};

}  // namespace

void read_routes(const std::vector<Row>& rows, const TrackNames& names, Layout& layout,
                 source::Diagnostics& diagnostics) {
  RouteSheet(names, layout, diagnostics).read(rows);
}

}  // namespace railcheck::station::csv
