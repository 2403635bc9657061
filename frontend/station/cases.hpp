#pragma once

#include <vector>

#include "frontend/station/interlocking.hpp"

namespace railcheck::station {

/// The station with the signaller keeping to some routes and points. Each of its runs is a run of the whole station.
struct Case {
  /// Both in rising order.
  std::vector<RouteId> routes;
  /// The points that the signaller may move singly.
  std::vector<ElementId> keyed;
  /// It has the routes by which trains come to a smaller case, and can only add what that one missed.
  bool widened = false;
};

/// No hazard involves more.
inline constexpr unsigned trains_per_case = 2;

Case whole_station(const Interlocking& interlocking);

/// Cases that between them show every kind of hazard that the whole station has, with any number of trains, and every
/// route that can be travelled. The small ones come first. docs/stations.md gives the argument.
std::vector<Case> decompose(const Interlocking& interlocking);

}  // namespace railcheck::station
