#include "frontend/station/railjson/read.hpp"

#include <fmt/core.h>

#include "frontend/station/railjson/network.hpp"
#include "frontend/station/track.hpp"

namespace railcheck::station::railjson {
namespace {

constexpr std::string_view supported_versions = "3.";

class RouteReader {
 public:
  RouteReader(const Network& network, Layout& layout, source::Diagnostics& diagnostics)
      : network_(network), layout_(layout), diagnostics_(diagnostics), track_is_built_(!diagnostics.has_errors()) {}

  void read(const Value& value) {
    Route route;
    route.name = declare(value, routes_, layout_.routes.size());
    route.origin = route.sections_origin = value.origin();
    const Value switches = value["switches_directions"];
    route.points_origin = switches.origin();
    read_each(switches.members(), diagnostics_, [&](const Value& v) { read_setting(v, route); });
    read_each(value.list("release_detectors"), diagnostics_, [&](const Value& v) { read_release(v, route); });
    const Waypoint& entry = waypoint(value["entry_point"]);
    const Waypoint& exit = waypoint(value["exit_point"]);
    const Value direction = value["entry_point_direction"];
    const std::size_t heading = direction_of(direction);
    if (!track_is_built_) return;
    if (!entry.departure[heading]) {
      direction.fail("off-track", fmt::format("no track leads from `{}` in this direction", entry.name));
    }
    route.entry = signal_at(entry, heading);
    route.exits = exit.arrivals;
    route.exit_name = exit.name;
    // RailJSON lists no sections: a route takes all those that it passes.
    for (const Leg& leg : path_of(layout_, route)) route.sections.push_back({leg.section, route.origin});
    layout_.routes.push_back(std::move(route));
  }

 private:
  const Waypoint& waypoint(const Value& reference) const {
    const Value type = reference["type"];
    if (type.text() != "Detector" && type.text() != "BufferStop") {
      type.fail("wrong-type", "expected Detector or BufferStop");
    }
    const Value id = reference["id"];
    return network_
        .waypoints[type.text() == "Detector" ? resolve(id.text(), id, network_.detectors, "detector", diagnostics_)
                                             : resolve(id.text(), id, network_.buffers, "buffer stop", diagnostics_)];
  }

  SignalId signal_at(const Waypoint& waypoint, std::size_t heading) {
    const Port port = *waypoint.departure[heading];
    const auto [signal, fresh] = signals_.try_emplace(port, static_cast<SignalId>(layout_.signals.size()));
    const std::string& name = waypoint.signal[heading];
    if (fresh) layout_.signals.push_back({name.empty() ? waypoint.name : name, port, waypoint.origin});
    return signal->second;
  }

  void read_setting(const Value& value, Route& route) const {
    const ElementId id = resolve(value.key(), value, network_.switches, "switch", diagnostics_);
    if (!track_is_built_) return;
    const Element& element = layout_.elements[id];
    std::string groups;
    for (PositionId position = 0; position < element.positions.size(); ++position) {
      if (element.positions[position].name == value.text()) {
        if (element.is_movable()) route.points.push_back({id, position, value.origin()});
        return;
      }
      groups += (groups.empty() ? "" : ", ") + element.positions[position].name;
    }
    value.fail("unknown-position", fmt::format("`{}` has no group `{}`, only {}", element.name, value.text(), groups));
  }

  void read_release(const Value& value, Route& route) const {
    const Waypoint& detector =
        network_.waypoints[resolve(value.text(), value, network_.detectors, "detector", diagnostics_)];
    if (track_is_built_) route.release_points.push_back({detector.name, detector.arrivals[0], value.origin()});
  }

  const Network& network_;
  Layout& layout_;
  source::Diagnostics& diagnostics_;
  /// Without it, only the names can be checked.
  bool track_is_built_;
  Names routes_;
  std::map<Port, SignalId> signals_;
};

}  // namespace

void read(const source::FilePtr& file, Layout& layout, source::Diagnostics& diagnostics) {
  const std::optional<Node> document = parse(file, diagnostics);
  if (!document) return;
  layout.assumptions = {
      "RailJSON lists no sections for a route, so each takes all that it passes, from detector to detector.",
      "Each route has a signal where it starts. Block signals within a route are left out.",
  };
  read_each({Value(*document, file, "$")}, diagnostics, [&](const Value& root) {
    const Value version = root["version"];
    if (!version.text().starts_with(supported_versions)) {
      version.fail("unknown-version",
                   fmt::format("this is RailJSON {}, and only {}x can be read", version.text(), supported_versions));
    }
    const Network network = read_network(root, layout, diagnostics);
    RouteReader routes(network, layout, diagnostics);
    read_each(root["routes"].items(), diagnostics, [&](const Value& route) { routes.read(route); });
  });
}

}  // namespace railcheck::station::railjson
