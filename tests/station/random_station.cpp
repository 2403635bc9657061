#include "tests/station/random_station.hpp"

#include <fmt/core.h>

#include <random>

#include "frontend/station/csv/read.hpp"
#include "frontend/station/track.hpp"
#include "tests/station/support.hpp"

namespace railcheck::station::test {
namespace {

class StationMaker {
 public:
  explicit StationMaker(std::uint32_t seed) : random_(seed) {}

  Layout make() {
    source::Diagnostics diagnostics;
    csv::read({source::make_file("random", track_text())}, layout_, diagnostics);
    REQUIRE_MESSAGE(!diagnostics.has_errors(), listing(diagnostics));
    place_signals();
    for (std::uint32_t count = 2 + below(3); count > 0; --count) add_route();
    for (std::uint32_t count = below(4); count > 0; --count) add_protection(any(layout_.routes));
    for (std::uint32_t count = below(4); count > 0; --count) add_mistake(any(layout_.routes));
    return layout_;
  }

 private:
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(random_() % bound); }
  template <typename Item>
  Item& any(std::vector<Item>& items) {
    return items[below(items.size())];
  }

  /// Columns 1 and 3 may have points. The others are plain, so that each neighbour has one name.
  std::string track_text() {
    std::string text = "route,entry,exit,sections\nkind,name,section,from,to,from 2,to 2\n";
    text += "boundary,aw\nbuffer,bw\nboundary,ae\nboundary,be\n";
    std::array<std::string, 2> west = {"aw", "bw"};
    for (int column = 1; column <= 3; column += 2) {
      const std::uint32_t kind = below(6);
      const auto [a, b] = kind < 3 ? std::pair(fmt::format("a{}", column), fmt::format("b{}", column))
                                   : std::pair(fmt::format("x{}", column), fmt::format("x{}", column));
      text += fmt::format("section,a{0},,{1},{2}\nsection,b{0},,{3},{4}\n", column - 1, west[0], a, west[1], b);
      const std::string shared = kind == 2 ? fmt::format("s{}", column) : "";
      if (kind == 0 || kind == 2) {
        text += fmt::format("point,a{1},{3},a{0},a{2},,b{1}\npoint,b{1},{3},b{2},b{0},,a{1}\n", column - 1, column,
                            column + 1, shared);
      } else if (kind == 1) {
        text +=
            fmt::format("point,a{1},,a{2},a{0},,b{1}\npoint,b{1},,b{0},b{2},,a{1}\n", column - 1, column, column + 1);
      } else {
        const char* name = kind == 3 ? "crossing" : kind == 4 ? "single slip" : "double slip";
        text += fmt::format("{3},x{1},,a{0},b{2},b{0},a{2}\n", column - 1, column, column + 1, name);
      }
      west = {a, b};
    }
    return text + fmt::format("section,a4,,{},ae\nsection,b4,,{},be\n", west[0], west[1]);
  }

  void place_signals() {
    for (ElementId id = 0; id < layout_.elements.size(); ++id) {
      const Element& element = layout_.elements[id];
      for (std::uint32_t side = 0; side < element.joins.size(); ++side) {
        const Element& beyond = layout_.elements[element.joins[side].element];
        if (beyond.is_end() || beyond.section == element.section || (!element.is_end() && below(3) != 0)) continue;
        layout_.signals.push_back({fmt::format("S{}", layout_.signals.size()), {id, side}, {}});
      }
    }
  }

  std::optional<SignalId> signal_at(Port port) const {
    for (SignalId id = 0; id < layout_.signals.size(); ++id) {
      if (layout_.signals[id].at == port) return id;
    }
    return std::nullopt;
  }

  void add_route() {
    // Routes that follow each other are the hard case for the decomposition.
    const auto onward = layout_.routes.empty() ? std::nullopt : signal_at(layout_.routes.back().exits[0]);
    Route route;
    route.name = fmt::format("R{}", layout_.routes.size());
    route.entry = onward && below(3) != 0 ? *onward : below(layout_.signals.size());
    Port out = layout_.signals[route.entry].at;
    do {
      const Port in = layout_.across(out);
      const Element& element = layout_.elements[in.element];
      PositionId position = below(element.positions.size());
      while (!way_out(element.positions[position], in.side)) position = below(element.positions.size());
      if (element.is_movable()) route.points.push_back({in.element, position, {}});
      if (!mentions(route.sections, *element.section)) route.sections.push_back({*element.section, {}});
      out = {in.element, *way_out(element.positions[position], in.side)};
    } while (!signal_at(out) && !layout_.elements[layout_.across(out).element].is_end());
    route.exits = {out};
    layout_.routes.push_back(route);
  }

  void add_any_setting(std::vector<Setting>& settings) {
    const ElementId id = below(layout_.elements.size());
    if (layout_.elements[id].is_movable()) settings.push_back({id, below(layout_.elements[id].positions.size()), {}});
  }

  void add_protection(Route& route) {
    const auto beyond = layout_.elements[layout_.across(route.exits[0]).element].section;
    const std::uint32_t kind = below(5);
    if (kind == 0) route.conflicts.push_back({below(layout_.routes.size()), {}});
    if (kind == 1 && beyond) route.overlap.sections.push_back({*beyond, {}});
    if (kind == 2) route.flank.signals.push_back({below(layout_.signals.size()), {}});
    if (kind == 3) route.flank.sections.push_back({below(layout_.sections.size()), {}});
    add_any_setting(kind == 1 ? route.overlap.points : route.flank.points);
  }

  void add_mistake(Route& route) {
    const std::uint32_t kind = below(12);
    if (kind < 3 && !route.sections.empty()) route.sections.pop_back();
    if (kind >= 3 && kind < 6 && !route.sections.empty()) {
      route.sections.erase(route.sections.begin() + below(route.sections.size()));
    }
    if (kind >= 6 && kind < 8 && !route.points.empty())
      route.points.erase(route.points.begin() + below(route.points.size()));
    if (kind == 8 && !route.points.empty()) any(route.points).position ^= 1U;
    if (kind == 9) route.sections.push_back({below(layout_.sections.size()), {}});
    if (const auto berth = layout_.berth(route.entry); kind == 10 && berth) route.sections.push_back({*berth, {}});
    if (kind == 11) route.exits = {any(layout_.signals).at};
  }

  std::mt19937 random_;
  Layout layout_;
};

}  // namespace

Layout random_station(std::uint32_t seed) { return StationMaker(seed).make(); }

}  // namespace railcheck::station::test
