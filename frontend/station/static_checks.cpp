#include "frontend/station/static_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::station {
namespace {

class RowChecker {
 public:
  RowChecker(const Interlocking& interlocking, RouteId id)
      : interlocking_(interlocking),
        layout_(interlocking.layout()),
        id_(id),
        route_(layout_.routes[id]),
        path_(interlocking[id].path) {
    for (const Leg& leg : path_) {
      sections_.insert(leg.section);
      for (const Passage& passage : leg.passages) {
        elements_.insert(passage.element);
        ports_.insert({{passage.element, passage.in}, {passage.element, passage.out}});
      }
    }
  }

  std::vector<Flaw> run() {
    add(exit_flaw(interlocking_, id_));
    if (!path_.empty()) {
      check_path();
      check_extras();
      check_overlap();
      check_flank();
    }
    check_contradictions();
    check_conflicts();
    return std::move(flaws_);
  }

 private:
  void add(std::optional<Flaw> flaw) {
    if (flaw) flaws_.push_back(std::move(*flaw));
  }

  void add(std::string code, const Origin& origin, const std::string& predicate, bool serious = true) {
    flaws_.push_back({std::move(code), id_, origin, fmt::format("route {} {}", route_.name, predicate), serious});
  }

  const std::string& name_of(const Mention& section) const { return layout_.sections[section.id].name; }

  std::string setting_text(const Setting& setting) const {
    const Element& point = layout_.elements[setting.point];
    return fmt::format("{} {}", point.name, point.positions[setting.position].name);
  }

  void check_path() {
    for (const Leg& leg : path_) {
      add(section_flaw(interlocking_, id_, leg.section));
      for (const Passage& passage : leg.passages) add(point_flaw(interlocking_, id_, passage));
      if (&leg == &path_.back()) break;
      for (const Signal& signal : layout_.signals) {
        if (signal.at != leg.front()) continue;
        add("signal-passed", route_.origin,
            fmt::format("runs past signal {}, which its trains are taken to ignore", signal.name), false);
      }
    }
  }

  void check_extras() {
    for (const Mention& section : route_.sections) {
      if (sections_.contains(section.id)) continue;
      add("section-off-path", section.origin,
          fmt::format("is not continuous: section {} is not on the way from {} to {}", name_of(section),
                      layout_.signals[route_.entry].name, route_.exit_name));
    }
    for (const Setting& setting : route_.points) {
      if (elements_.contains(setting.point)) continue;
      add("point-off-path", setting.origin, fmt::format("sets {}, but does not pass that point", setting_text(setting)),
          false);
    }
    for (const ReleasePoint& release : route_.release_points) {
      if (ports_.contains(release.at) || ports_.contains(layout_.across(release.at))) continue;
      add("release-off-path", release.origin, fmt::format("is released at {}, which it does not pass", release.name));
    }
  }

  /// The side by which the overlap leaves an element. A trailing point that is not listed may lie either way.
  std::optional<std::uint32_t> overlap_way(Port in, const Origin& section) {
    const Element& element = layout_.elements[in.element];
    if (const Setting* setting = setting_of(route_.overlap.points, in.element)) {
      const auto out = way_out(element.positions[setting->position], in.side);
      if (!out)
        add("overlap-point", setting->origin, fmt::format("has {} against its overlap", setting_text(*setting)));
      return out;
    }
    std::set<std::uint32_t> ways;
    for (const Position& position : element.positions) {
      if (const auto out = way_out(position, in.side)) ways.insert(*out);
    }
    if (ways.size() == 1) return *ways.begin();
    add("overlap-point", section, fmt::format("does not set point {}, which faces its overlap", element.name));
    return std::nullopt;
  }

  void check_overlap() {
    const std::vector<Mention>& listed = route_.overlap.sections;
    std::set<SectionId> reached;
    std::set<Port> seen;
    for (Port in = layout_.across(path_.back().front()); seen.insert(in).second;) {
      const auto section = layout_.elements[in.element].section;
      const auto mention =
          std::find_if(listed.begin(), listed.end(), [&](const Mention& m) { return m.id == section; });
      if (mention == listed.end()) break;
      reached.insert(*section);
      const auto out = overlap_way(in, mention->origin);
      if (!out) return;
      in = layout_.across({in.element, *out});
    }
    for (const Mention& section : listed) {
      if (reached.contains(section.id)) continue;
      add("overlap-broken", section.origin,
          fmt::format("has an overlap that does not run on from {} to section {}", route_.exit_name, name_of(section)));
    }
  }

  /// Whether a vehicle that leaves by this port rolls onto the route without meeting another point.
  bool leads_onto_path(Port out) const {
    for (std::set<Port> seen; seen.insert(out).second;) {
      const Port in = layout_.across(out);
      const Element& element = layout_.elements[in.element];
      if (element.section && sections_.contains(*element.section)) return true;
      const auto side = element.positions.size() == 1 ? way_out(element.positions[0], in.side) : std::nullopt;
      if (!side) break;
      out = {in.element, *side};
    }
    return false;
  }

  bool protects(ElementId point, const Position& position) const {
    return std::none_of(position.ways.begin(), position.ways.end(), [&](const Way& way) {
      return leads_onto_path({point, way.one}) || leads_onto_path({point, way.other});
    });
  }

  void check_flank() {
    for (const Setting& setting : route_.flank.points) {
      const std::vector<Position>& positions = layout_.elements[setting.point].positions;
      if (protects(setting.point, positions[setting.position])) continue;
      if (std::any_of(positions.begin(), positions.end(),
                      [&](const Position& p) { return protects(setting.point, p); })) {
        add("flank-wrong", setting.origin,
            fmt::format("has {} as flank protection, but that leads onto the route", setting_text(setting)));
      }
    }
  }

  void check_contradictions() {
    for (const auto* settings : {&route_.points, &route_.overlap.points, &route_.flank.points}) {
      for (const Setting& setting : *settings) {
        const PositionId first = lock_on(interlocking_[id_].points, setting.point)->position;
        if (first == setting.position) continue;
        add("contradiction", setting.origin,
            fmt::format("needs both {} and {}", setting_text({setting.point, first, {}}), setting_text(setting)));
      }
    }
    for (const Mention& signal : route_.flank.signals) {
      if (signal.id == route_.entry) add("contradiction", signal.origin, "holds its own entry signal at stop");
    }
    const auto berth = layout_.berth(route_.entry);
    for (const Mention& section : route_.flank.sections) {
      if (section.id != berth) continue;
      add("contradiction", section.origin,
          fmt::format("needs section {} clear, in which its own train waits", name_of(section)));
    }
  }

  void check_conflicts() {
    for (const Mention& conflict : route_.conflicts) {
      const Route& other = layout_.routes[conflict.id];
      if (mentions(other.conflicts, id_)) continue;
      add("one-way-conflict", conflict.origin,
          fmt::format("lists {0} as conflicting, but {0} does not list {1}", other.name, route_.name));
    }
  }

  const Interlocking& interlocking_;
  const Layout& layout_;
  RouteId id_;
  const Route& route_;
  const Path& path_;
  /// What the path passes.
  std::set<SectionId> sections_;
  std::set<ElementId> elements_;
  std::set<Port> ports_;
  std::vector<Flaw> flaws_;
};

}  // namespace

std::optional<Flaw> section_flaw(const Interlocking& interlocking, RouteId route, SectionId section) {
  const Layout& layout = interlocking.layout();
  const Route& row = layout.routes[route];
  if (mentions(row.sections, section)) return std::nullopt;
  const bool last = interlocking[route].path.back().section == section;
  return Flaw{"section-missing", route, row.sections_origin,
              fmt::format("route {} {}: it passes section {}, but does not list it", row.name,
                          last ? "does not reach its exit" : "is not continuous", layout.sections[section].name)};
}

std::optional<Flaw> point_flaw(const Interlocking& interlocking, RouteId route, const Passage& passage) {
  const Layout& layout = interlocking.layout();
  const Route& row = layout.routes[route];
  const Element& point = layout.elements[passage.element];
  if (!point.is_movable()) return std::nullopt;
  const std::string& needed = point.positions[position_for(layout, passage)].name;
  const Setting* setting = setting_of(row.points, passage.element);
  if (setting == nullptr) {
    return Flaw{
        "point-missing", route, row.points_origin,
        fmt::format("route {} passes point {}, but does not set it; it needs {}", row.name, point.name, needed)};
  }
  if (gives(layout, setting->position, passage)) return std::nullopt;
  return Flaw{"point-wrong", route, setting->origin,
              fmt::format("route {} sets point {} {}, but needs it {} to reach {}", row.name, point.name,
                          point.positions[setting->position].name, needed, row.exit_name)};
}

std::optional<Flaw> exit_flaw(const Interlocking& interlocking, RouteId route) {
  if (!interlocking[route].path.empty()) return std::nullopt;
  const Layout& layout = interlocking.layout();
  const Route& row = layout.routes[route];
  return Flaw{"exit-unreachable", route, row.origin,
              fmt::format("route {} does not reach its exit: no track leads from {} to {} in that direction", row.name,
                          layout.signals[row.entry].name, row.exit_name)};
}

std::vector<Flaw> find_flaws(const Interlocking& interlocking, RouteId route) {
  return RowChecker(interlocking, route).run();
}

std::vector<Flaw> find_flaws(const Interlocking& interlocking) {
  std::vector<Flaw> flaws;
  for (RouteId route = 0; route < interlocking.route_count(); ++route) {
    source::stop_point();
    for (Flaw& flaw : find_flaws(interlocking, route)) flaws.push_back(std::move(flaw));
  }
  return flaws;
}

}  // namespace railcheck::station
