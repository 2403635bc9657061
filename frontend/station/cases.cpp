#include "frontend/station/cases.hpp"

#include <numeric>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::station {
namespace {

using RouteSet = std::set<RouteId>;

/// The sections in which a route can get in the way of another's train: with its own train, or by moving a point.
std::set<SectionId> reach_of(const Interlocking& interlocking, RouteId route) {
  const Layout& layout = interlocking.layout();
  std::set<SectionId> reach;
  for (const Leg& leg : interlocking[route].path) reach.insert(leg.section);
  for (const PointLock& lock : interlocking[route].points) reach.insert(*layout.elements[lock.point].section);
  if (const auto berth = layout.berth(layout.routes[route].entry)) reach.insert(*berth);
  return reach;
}

std::set<RouteSet> meeting_pairs(const Interlocking& interlocking) {
  std::vector<std::vector<RouteId>> passing(interlocking.layout().sections.size());
  for (RouteId route = 0; route < interlocking.route_count(); ++route) {
    for (const Leg& leg : interlocking[route].path) passing[leg.section].push_back(route);
  }
  std::set<RouteSet> pairs;
  for (RouteId route = 0; route < interlocking.route_count(); ++route) {
    for (const SectionId section : reach_of(interlocking, route)) {
      source::stop_point();
      for (const RouteId other : passing[section]) {
        if (other != route) pairs.insert(RouteSet{route, other});
      }
    }
  }
  return pairs;
}

/// For each signal, the routes that bring a train to it without locking the section in which it stops. Only they can
/// put a train where none could have started.
std::vector<std::vector<RouteId>> unlocked_approaches(const Interlocking& interlocking) {
  std::vector<std::vector<RouteId>> approaches(interlocking.layout().signals.size());
  for (RouteId route = 0; route < interlocking.route_count(); ++route) {
    const Locking& locking = interlocking[route];
    if (locking.exit_signal && locking.until < locking.last_leg()) approaches[*locking.exit_signal].push_back(route);
  }
  return approaches;
}

RouteSet with_approaches(RouteSet routes, const Layout& layout, const std::vector<std::vector<RouteId>>& approaches) {
  std::vector<RouteId> pending(routes.begin(), routes.end());
  while (!pending.empty()) {
    source::stop_point();
    const RouteId route = pending.back();
    pending.pop_back();
    for (const RouteId approach : approaches[layout.routes[route].entry]) {
      if (routes.insert(approach).second) pending.push_back(approach);
    }
  }
  return routes;
}

Case case_of(const Interlocking& interlocking, const RouteSet& routes, bool widened) {
  std::set<ElementId> keyed;
  for (const RouteId route : routes) {
    for (const ElementId point : interlocking.exposed_points(route)) keyed.insert(point);
  }
  return {{routes.begin(), routes.end()}, {keyed.begin(), keyed.end()}, widened};
}

}  // namespace

Case whole_station(const Interlocking& interlocking) {
  Case whole;
  whole.routes.resize(interlocking.route_count());
  std::iota(whole.routes.begin(), whole.routes.end(), 0);
  const std::vector<Element>& elements = interlocking.layout().elements;
  for (ElementId id = 0; id < elements.size(); ++id) {
    if (elements[id].is_movable()) whole.keyed.push_back(id);
  }
  return whole;
}

std::vector<Case> decompose(const Interlocking& interlocking) {
  std::vector<RouteSet> small;
  for (RouteId route = 0; route < interlocking.route_count(); ++route) small.push_back({route});
  for (const RouteSet& pair : meeting_pairs(interlocking)) small.push_back(pair);

  const auto approaches = unlocked_approaches(interlocking);
  std::set<RouteSet> seen(small.begin(), small.end());
  std::vector<Case> cases;
  cases.reserve(small.size());
  for (const RouteSet& routes : small) cases.push_back(case_of(interlocking, routes, false));
  for (const RouteSet& routes : small) {
    const RouteSet wide = with_approaches(routes, interlocking.layout(), approaches);
    if (seen.insert(wide).second) cases.push_back(case_of(interlocking, wide, true));
  }
  return cases;
}

}  // namespace railcheck::station
