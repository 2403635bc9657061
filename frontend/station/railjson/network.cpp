#include "frontend/station/railjson/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::station::railjson {
namespace {

struct SwitchType {
  ElementKind kind = ElementKind::slip;
  std::vector<std::string> ports;
  std::vector<Position> groups;
};

std::map<std::string, SwitchType> built_in_types() {
  const std::vector<std::string> four = {"A1", "B1", "A2", "B2"};
  const Position straight{"STATIC", {{0, 1}, {2, 3}}};
  return {
      {"link", {ElementKind::plain, {"A", "B"}, {{"STATIC", {{0, 1}}}}}},
      {"point_switch", {ElementKind::point, {"A", "B1", "B2"}, {{"A_B1", {{0, 1}}}, {"A_B2", {{0, 2}}}}}},
      {"crossing", {ElementKind::crossing, four, {straight}}},
      {"single_slip_switch", {ElementKind::slip, four, {straight, {"A1_B2", {{0, 3}}}}}},
      {"double_slip_switch",
       {ElementKind::slip, four, {{"A1_B1", {{0, 1}}}, {"A1_B2", {{0, 3}}}, {"A2_B1", {{2, 1}}}, {"A2_B2", {{2, 3}}}}}},
  };
}

struct Track {
  std::string name;
  Origin origin;
  double length = 0;
  /// The switches at its BEGIN and END.
  std::array<std::optional<Port>, 2> ends;
  std::vector<std::size_t> waypoints;
};

std::uint32_t side_named(const SwitchType& type, const Value& port) {
  const auto found = std::find(type.ports.begin(), type.ports.end(), port.text());
  if (found == type.ports.end()) port.fail("unknown-name", fmt::format("this type has no port `{}`", port.text()));
  return static_cast<std::uint32_t>(found - type.ports.begin());
}

Position read_group(const SwitchType& type, const Value& group) {
  Position position{group.key(), {}};
  std::set<std::uint32_t> used;
  for (const Value& connection : group.items()) {
    const Way way{side_named(type, connection["src"]), side_named(type, connection["dst"])};
    if (!used.insert(way.one).second || !used.insert(way.other).second) {
      connection.fail("ambiguous-join", "a group may connect each port only once");
    }
    position.ways.push_back(way);
  }
  return position;
}

class NetworkReader {
 public:
  NetworkReader(Layout& layout, source::Diagnostics& diagnostics) : layout_(layout), diagnostics_(diagnostics) {}

  Network read(const Value& root) {
    read_each(root["track_sections"].items(), diagnostics_, [&](const Value& v) { read_track(v); });
    read_each(root.list("extended_switch_types"), diagnostics_, [&](const Value& v) { read_type(v); });
    read_each(root.list("switches"), diagnostics_, [&](const Value& v) { read_switch(v); });
    read_each(root.list("detectors"), diagnostics_, [&](const Value& v) { read_waypoint(v, false); });
    read_each(root.list("buffer_stops"), diagnostics_, [&](const Value& v) { read_waypoint(v, true); });
    for (Track& track : tracks_) {
      std::stable_sort(track.waypoints.begin(), track.waypoints.end(),
                       [&](std::size_t a, std::size_t b) { return order_of(track, a) < order_of(track, b); });
    }
    read_each(root.list("signals"), diagnostics_, [&](const Value& v) { read_signal(v); });
    if (diagnostics_.has_errors()) return std::move(network_);
    switch_count_ = layout_.elements.size();
    for (const Track& track : tracks_) cut(track);
    form_sections();
    return std::move(network_);
  }

 private:
  void read_track(const Value& value) {
    tracks_.push_back({declare(value, track_names_, tracks_.size()), value.origin()});
    tracks_.back().length = HUGE_VAL;  // until it is known, so that a bad length is reported only once
    tracks_.back().length = value["length"].number();
  }

  void read_type(const Value& value) {
    SwitchType type;
    for (const Value& port : value["ports"].items()) type.ports.push_back(port.text());
    for (const Value& group : value["groups"].members()) type.groups.push_back(read_group(type, group));
    if (type.groups.empty()) value["groups"].fail("missing-value", "a switch type needs a group");
    if (type.groups.size() == 1) type.kind = ElementKind::crossing;
    if (!types_.emplace(value["id"].text(), type).second)
      value["id"].fail("duplicate-name", "this type exists already");
  }

  Track& track_of(const Value& object) {
    const Value name = object["track"];
    return tracks_[resolve(name.text(), name, track_names_, "track section", diagnostics_)];
  }

  void read_switch(const Value& value) {
    const auto id = static_cast<ElementId>(layout_.elements.size());
    add_element(declare(value, network_.switches, id), ElementKind::plain, value.origin());
    const Value type_name = value["switch_type"];
    const auto type = types_.find(type_name.text());
    if (type == types_.end()) type_name.fail("unknown-name", fmt::format("there is no type `{}`", type_name.text()));
    Element& element = layout_.elements.back();
    element.kind = type->second.kind;
    element.positions = type->second.groups;
    element.joins.resize(type->second.ports.size());
    for (std::uint32_t side = 0; side < element.joins.size(); ++side) {
      const Value port = value["ports"][type->second.ports[side]];
      const Value endpoint = port["endpoint"];
      if (endpoint.text() != "BEGIN" && endpoint.text() != "END") endpoint.fail("wrong-type", "expected BEGIN or END");
      std::optional<Port>& end = track_of(port).ends[endpoint.text() == "END" ? 1 : 0];
      if (end) {
        port.fail("ambiguous-join",
                  fmt::format("this end of the track is joined to `{}` already", layout_.elements[end->element].name));
      }
      end = Port{id, side};
    }
  }

  static double position_on(const Track& track, const Value& object) {
    const Value position = object["position"];
    if (position.number() < 0 || position.number() > track.length) {
      position.fail("off-track", fmt::format("this is not on `{}`, which is {} long", track.name, track.length));
    }
    return position.number();
  }

  void read_waypoint(const Value& value, bool is_buffer) {
    const std::size_t id = network_.waypoints.size();
    network_.waypoints.push_back(
        {declare(value, is_buffer ? network_.buffers : network_.detectors, id), value.origin(), 0, is_buffer});
    Track& track = track_of(value);
    network_.waypoints.back().position = position_on(track, value);
    track.waypoints.push_back(id);
  }

  /// At one place, a buffer stop is nearer to the track's end than a detector.
  std::pair<double, int> order_of(const Track& track, std::size_t id) const {
    const Waypoint& waypoint = network_.waypoints[id];
    const int outwards = waypoint.position * 2 < track.length ? -1 : 1;
    return {waypoint.position, waypoint.is_buffer ? outwards : 0};
  }

  /// Signals only lend their names: a route is protected where it starts.
  void read_signal(const Value& value) {
    const Track& track = track_of(value);
    const double position = position_on(track, value);
    const std::size_t direction = direction_of(value["direction"]);
    const std::string& name = value["id"].text();
    const auto beyond = std::partition_point(track.waypoints.begin(), track.waypoints.end(), [&](std::size_t id) {
      return direction == 0 ? network_.waypoints[id].position < position : network_.waypoints[id].position <= position;
    });
    if (beyond == (direction == 0 ? track.waypoints.end() : track.waypoints.begin())) return;
    Waypoint& next = network_.waypoints[direction == 0 ? *beyond : *(beyond - 1)];
    if (!next.is_buffer) next.signal[direction] = name;
  }

  ElementId add_element(const std::string& name, ElementKind kind, const Origin& origin) {
    Element element{name, kind, std::nullopt, {{}}, {}, origin};
    if (kind == ElementKind::plain) {
      element.joins.resize(2);
      element.positions = {{"STATIC", {{0, 1}}}};
    }
    layout_.elements.push_back(std::move(element));
    return static_cast<ElementId>(layout_.elements.size() - 1);
  }

  void join(Port one, Port other) {
    layout_.elements[one.element].joins[one.side] = other;
    layout_.elements[other.element].joins[other.side] = one;
  }

  /// A buffer stop with no switch or other waypoint beyond it closes the track: what is left over is not used.
  bool closes(const Track& track, std::size_t end) const {
    if (track.ends[end] || track.waypoints.empty()) return false;
    const Waypoint& outermost = network_.waypoints[end == 0 ? track.waypoints.front() : track.waypoints.back()];
    if (!outermost.is_buffer) return false;
    if (track.waypoints.size() > 1 || track.ends[1 - end]) return true;
    return (outermost.position * 2 < track.length) == (end == 0);
  }

  void cut(const Track& track) {
    source::stop_point();
    const std::size_t count = track.waypoints.size();
    std::vector<std::optional<ElementId>> pieces(count + 1);
    for (std::size_t i = 0; i <= count; ++i) {
      if ((i == 0 && closes(track, 0)) || (i == count && closes(track, 1))) continue;
      pieces[i] = add_element(track.name, ElementKind::plain, track.origin);
    }
    for (std::uint32_t end = 0; end < 2; ++end) {
      const auto piece = end == 0 ? pieces.front() : pieces.back();
      if (!piece) continue;
      if (track.ends[end]) {
        join({*piece, end}, *track.ends[end]);
      } else {
        const std::string name = fmt::format("{}.{}", track.name, end == 0 ? "BEGIN" : "END");
        join({*piece, end}, {add_element(name, ElementKind::boundary, track.origin), 0});
      }
    }
    for (std::size_t i = 0; i < count; ++i) place(network_.waypoints[track.waypoints[i]], pieces[i], pieces[i + 1]);
  }

  void place(Waypoint& waypoint, std::optional<ElementId> before, std::optional<ElementId> after) {
    if (before) waypoint.arrivals.push_back({*before, 1});
    if (after) waypoint.arrivals.push_back({*after, 0});
    for (const Port port : waypoint.arrivals) {
      limits_[port] = waypoint.name;
      if (waypoint.is_buffer) {
        const Port stop{add_element(waypoint.name, ElementKind::buffer, waypoint.origin), 0};
        join(port, stop);
        waypoint.departure[port.side] = stop;
      } else {
        waypoint.departure[1 - port.side] = port;
      }
    }
    if (!waypoint.is_buffer) join(waypoint.arrivals[0], waypoint.arrivals[1]);
  }

  /// A section is all that can be reached without passing a detector.
  void form_sections() {
    boost::disjoint_sets_with_storage<> groups(layout_.elements.size());
    for (ElementId id = 0; id < switch_count_; ++id) {
      for (const Port port : layout_.elements[id].joins) groups.union_set(std::size_t{id}, std::size_t{port.element});
    }
    std::map<std::size_t, std::vector<ElementId>> members;
    for (ElementId id = 0; id < layout_.elements.size(); ++id) {
      if (!layout_.elements[id].positions.empty()) members[groups.find_set(std::size_t{id})].push_back(id);
    }
    for (const auto& [group, elements] : members) {
      for (const ElementId id : elements) layout_.elements[id].section = layout_.sections.size();
      layout_.sections.push_back({section_name(elements)});
    }
  }

  /// After its switches, or if it is plain track, after what bounds it.
  std::string section_name(const std::vector<ElementId>& elements) const {
    std::string switches;
    std::string limits;
    for (const ElementId id : elements) {
      const Element& element = layout_.elements[id];
      if (element.kind != ElementKind::plain) switches += (switches.empty() ? "" : "+") + element.name;
      for (std::uint32_t side = 0; side < element.joins.size(); ++side) {
        const Element& neighbour = layout_.elements[element.joins[side].element];
        const auto limit = limits_.find({id, side});
        if (limit == limits_.end() && neighbour.kind != ElementKind::boundary) continue;
        limits += (limits.empty() ? "" : "/") + (limit == limits_.end() ? neighbour.name : limit->second);
      }
    }
    if (!switches.empty()) return switches;
    return limits.empty() ? layout_.elements[elements.front()].name : limits;
  }

  Layout& layout_;
  source::Diagnostics& diagnostics_;
  Network network_;
  std::map<std::string, SwitchType> types_ = built_in_types();
  std::vector<Track> tracks_;
  Names track_names_;
  /// The switches are the first elements.
  std::size_t switch_count_ = 0;
  /// The waypoint at each port where a track was cut.
  std::map<Port, std::string> limits_;
};

}  // namespace

Network read_network(const Value& root, Layout& layout, source::Diagnostics& diagnostics) {
  return NetworkReader(layout, diagnostics).read(root);
}

void read_each(const std::vector<Value>& items, source::Diagnostics& diagnostics,
               const std::function<void(const Value&)>& read) {
  for (const Value& item : items) {
    source::stop_point();
    try {
      read(item);
    } catch (const source::InputError& error) {
      diagnostics.add(error.diagnostic());
    }
  }
}

std::size_t direction_of(const Value& value) {
  if (value.text() == "START_TO_STOP") return 0;
  if (value.text() == "STOP_TO_START") return 1;
  value.fail("wrong-type", "expected START_TO_STOP or STOP_TO_START");
}

std::uint32_t resolve(const std::string& name, const Value& place, const Names& names, std::string_view what,
                      const source::Diagnostics& diagnostics) {
  if (const auto id = names.find(name)) return *id;
  place.fail("unknown-name", fmt::format("there is no {} `{}`{}", what, name, suggestion(name, {&names}, diagnostics)));
}

const std::string& declare(const Value& object, Names& names, std::size_t id) {
  const Value name = object["id"];
  if (!names.add(name.text(), static_cast<std::uint32_t>(id))) {
    name.fail("duplicate-name", fmt::format("the id `{}` is used twice", name.text()));
  }
  return name.text();
}

}  // namespace railcheck::station::railjson
