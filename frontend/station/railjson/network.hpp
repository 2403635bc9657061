#pragma once

#include <array>
#include <functional>

#include "frontend/station/names.hpp"
#include "frontend/station/railjson/document.hpp"

namespace railcheck::station::railjson {

/// A detector or a buffer stop. Its arrays are by direction: towards the track's stop, then towards its start.
struct Waypoint {
  std::string name;
  Origin origin;
  double position = 0;
  bool is_buffer = false;
  /// The port by which a train sets off from here. None where a buffer stop has no track in that direction.
  std::array<std::optional<Port>, 2> departure;
  /// The signal that stands before it, if the same track has one.
  std::array<std::string, 2> signal;
  /// The ports by which a train reaches it.
  std::vector<Port> arrivals;
};

/// What routes refer to.
struct Network {
  std::vector<Waypoint> waypoints;
  Names detectors;
  Names buffers;
  Names switches;
};

/// Cuts the tracks at their detectors and buffer stops into the elements and sections of the layout.
Network read_network(const Value& root, Layout& layout, source::Diagnostics& diagnostics);

/// Reads each item. An error in one does not keep the others from being read.
void read_each(const std::vector<Value>& items, source::Diagnostics& diagnostics,
               const std::function<void(const Value&)>& read);

/// 0 for START_TO_STOP, 1 for STOP_TO_START.
std::size_t direction_of(const Value& value);

/// The id of `name`, which `place` gives.
std::uint32_t resolve(const std::string& name, const Value& place, const Names& names, std::string_view what,
                      const source::Diagnostics& diagnostics);
/// Enters the `id` of an object, and returns it.
const std::string& declare(const Value& object, Names& names, std::size_t id);

}  // namespace railcheck::station::railjson
