#include "frontend/station/track.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::station {
namespace {

/// How far a path strays from a row. Sections weigh more than any number of points, so where the two columns
/// disagree, the sections say what was meant.
using Distance = std::uint64_t;
constexpr Distance unlisted_point = 1;
constexpr Distance contrary_point = 2;
constexpr Distance unlisted_section = Distance{1} << 32U;

bool is_exit(const Route& route, Port port) {
  return std::find(route.exits.begin(), route.exits.end(), port) != route.exits.end();
}

Path into_legs(const Layout& layout, const std::vector<Passage>& passages) {
  Path path;
  for (const Passage& passage : passages) {
    const SectionId section = *layout.elements[passage.element].section;
    if (path.empty() || path.back().section != section) path.push_back({section, {}});
    path.back().passages.push_back(passage);
  }
  return path;
}

/// Where the row's points lead. Empty unless that is the exit.
Path follow_points(const Layout& layout, const Route& route) {
  std::vector<Passage> passages;
  std::set<Port> seen;
  for (Port in = layout.across(layout.signals[route.entry].at); seen.insert(in).second;) {
    const Element& element = layout.elements[in.element];
    const Setting* setting = setting_of(route.points, in.element);
    if (element.is_end() || (element.is_movable() && setting == nullptr)) break;
    const auto out = way_out(element.positions[setting != nullptr ? setting->position : 0], in.side);
    if (!out) break;
    passages.push_back({in.element, in.side, *out});
    if (is_exit(route, {in.element, *out})) return into_legs(layout, passages);
    in = layout.across({in.element, *out});
  }
  return {};
}

bool covers_listed_sections(const Path& path, const Route& route) {
  std::set<SectionId> passed;
  for (const Leg& leg : path) passed.insert(leg.section);
  return std::all_of(route.sections.begin(), route.sections.end(),
                     [&](const Mention& section) { return passed.contains(section.id); });
}

/// Dijkstra's algorithm over the ports by which a train leaves an element.
class NearestPath {
 public:
  NearestPath(const Layout& layout, const Route& route) : layout_(layout), route_(route) {}

  Path find() {
    extend(layout_.signals[route_.entry].at, 0, std::nullopt);
    while (!queue_.empty()) {
      source::stop_point();
      const auto [distance, port] = queue_.top();
      queue_.pop();
      if (distance > best_.at(port).distance) continue;
      if (is_exit(route_, port)) return back_from(port);
      extend(port, distance, port);
    }
    return {};
  }

 private:
  struct Arrival {
    Distance distance = 0;
    Passage passage;
    std::optional<Port> previous;
  };
  using Entry = std::pair<Distance, Port>;

  void extend(Port from, Distance distance, std::optional<Port> previous) {
    const Port in = layout_.across(from);
    const Element& element = layout_.elements[in.element];
    if (element.is_end()) return;
    const bool new_section = !previous || element.section != layout_.elements[from.element].section;
    if (new_section && !route_.sections.empty() && !mentions(route_.sections, *element.section)) {
      distance += unlisted_section;
    }
    for (PositionId position = 0; position < element.positions.size(); ++position) {
      const auto out = way_out(element.positions[position], in.side);
      if (!out) continue;
      const Arrival arrival{distance + point_distance(in.element, position), {in.element, in.side, *out}, previous};
      const auto [known, fresh] = best_.try_emplace({in.element, *out}, arrival);
      if (!fresh && known->second.distance <= arrival.distance) continue;
      known->second = arrival;
      queue_.emplace(arrival.distance, known->first);
    }
  }

  Distance point_distance(ElementId element, PositionId position) const {
    if (!layout_.elements[element].is_movable()) return 0;
    const Setting* setting = setting_of(route_.points, element);
    if (setting == nullptr) return unlisted_point;
    return setting->position == position ? 0 : contrary_point;
  }

  Path back_from(Port exit) const {
    std::vector<Passage> passages;
    for (std::optional<Port> port = exit; port; port = best_.at(*port).previous) {
      passages.push_back(best_.at(*port).passage);
    }
    std::reverse(passages.begin(), passages.end());
    return into_legs(layout_, passages);
  }

  const Layout& layout_;
  const Route& route_;
  std::map<Port, Arrival> best_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

std::optional<std::uint32_t> way_out(const Position& position, std::uint32_t side) {
  for (const Way& way : position.ways) {
    if (way.one == side) return way.other;
    if (way.other == side) return way.one;
  }
  return std::nullopt;
}

bool gives(const Layout& layout, PositionId position, const Passage& passage) {
  return way_out(layout.elements[passage.element].positions[position], passage.in) == passage.out;
}

PositionId position_for(const Layout& layout, const Passage& passage) {
  PositionId position = 0;
  while (!gives(layout, position, passage)) ++position;
  return position;
}

Path path_of(const Layout& layout, const Route& route) {
  Path path = follow_points(layout, route);
  if (!path.empty() && covers_listed_sections(path, route)) return path;
  return NearestPath(layout, route).find();
}

const Setting* setting_of(const std::vector<Setting>& settings, ElementId point) {
  const auto found =
      std::find_if(settings.begin(), settings.end(), [&](const Setting& setting) { return setting.point == point; });
  return found == settings.end() ? nullptr : &*found;
}

bool mentions(const std::vector<Mention>& list, std::uint32_t id) {
  return std::any_of(list.begin(), list.end(), [&](const Mention& mention) { return mention.id == id; });
}

}  // namespace railcheck::station
