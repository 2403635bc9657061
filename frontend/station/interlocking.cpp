#include "frontend/station/interlocking.hpp"

#include <algorithm>
#include <map>

#include "frontend/source/stop.hpp"

namespace railcheck::station {
namespace {

void lock_point(Locking& locking, const Setting& setting, Stage until) {
  for (PointLock& lock : locking.points) {
    if (lock.point != setting.point) continue;
    lock.until = std::max(lock.until, until);
    if (lock.position != setting.position) locking.impossible = true;
    return;
  }
  locking.points.push_back({setting.point, setting.position, until});
}

Locking locking_of(const Layout& layout, const Route& route) {
  Locking locking;
  locking.path = path_of(layout, route);
  // For each listed section of the path, the last stage at which the train is in it.
  std::map<SectionId, Stage> left_after;
  for (Stage leg = 0; leg <= locking.last_leg(); ++leg) {
    const SectionId section = locking.path[leg].section;
    if (mentions(route.sections, section)) left_after[section] = locking.until = leg;
  }
  const auto released_with = [&](SectionId section) {
    const auto found = left_after.find(section);
    return found == left_after.end() ? locking.until : found->second;
  };
  const Stage overlap_until = std::max(before_entry, std::min(locking.until, locking.last_leg() - 1));

  for (const Mention& section : route.sections) locking.sections.push_back({section.id, released_with(section.id)});
  for (const Mention& section : route.overlap.sections) locking.overlap.push_back({section.id, overlap_until});
  for (const Setting& setting : route.points) {
    lock_point(locking, setting, released_with(*layout.elements[setting.point].section));
  }
  for (const Setting& setting : route.overlap.points) lock_point(locking, setting, overlap_until);
  for (const Setting& setting : route.flank.points) lock_point(locking, setting, locking.until);
  for (const auto* list : {&route.sections, &route.overlap.sections, &route.flank.sections}) {
    for (const Mention& section : *list) locking.must_be_clear.push_back(section.id);
  }
  if (mentions(route.flank.signals, route.entry)) locking.impossible = true;
  return locking;
}

}  // namespace

const SectionLock* lock_on(const std::vector<SectionLock>& locks, SectionId section) {
  const auto found =
      std::find_if(locks.begin(), locks.end(), [&](const SectionLock& lock) { return lock.section == section; });
  return found == locks.end() ? nullptr : &*found;
}

const PointLock* lock_on(const std::vector<PointLock>& locks, ElementId point) {
  const auto found =
      std::find_if(locks.begin(), locks.end(), [&](const PointLock& lock) { return lock.point == point; });
  return found == locks.end() ? nullptr : &*found;
}

Interlocking::Interlocking(const Layout& layout) : layout_(layout) {
  std::map<Port, SignalId> signal_at;
  for (SignalId signal = 0; signal < layout.signals.size(); ++signal) signal_at[layout.signals[signal].at] = signal;
  for (const Route& route : layout.routes) {
    source::stop_point();
    Locking& locking = routes_.emplace_back(locking_of(layout, route));
    if (locking.path.empty()) continue;
    const auto exit = signal_at.find(locking.path.back().front());
    if (exit != signal_at.end()) locking.exit_signal = exit->second;
  }
}

bool Interlocking::follows(RouteId onward, RouteId route) const {
  return routes_[route].exit_signal == layout_.routes[onward].entry;
}

std::optional<Stage> Interlocking::excludes(RouteId holder, RouteId wanted) const {
  const Locking& held = routes_[holder];
  const Locking& asked = routes_[wanted];
  const Route& holder_row = layout_.routes[holder];
  const Route& wanted_row = layout_.routes[wanted];
  if (holder == wanted || mentions(wanted_row.conflicts, holder) ||
      mentions(holder_row.flank.signals, wanted_row.entry)) {
    return held.until;
  }
  std::optional<Stage> result;
  const auto at_least = [&](Stage stage) { result = std::max(result.value_or(stage), stage); };
  // A route shares its overlap with the routes that start at its exit.
  const auto needs = [&](SectionId section) {
    return lock_on(asked.sections, section) != nullptr ||
           (lock_on(asked.overlap, section) != nullptr && !follows(holder, wanted));
  };
  if (mentions(wanted_row.flank.signals, holder_row.entry)) at_least(before_entry);
  for (const SectionLock& lock : held.sections) {
    if (needs(lock.section)) at_least(lock.until);
  }
  for (const SectionLock& lock : held.overlap) {
    if (needs(lock.section) && !follows(wanted, holder)) at_least(lock.until);
  }
  for (const PointLock& lock : held.points) {
    const PointLock* other = lock_on(asked.points, lock.point);
    if (other != nullptr && other->position != lock.position) at_least(lock.until);
  }
  return result;
}

std::vector<ElementId> Interlocking::exposed_points(RouteId route) const {
  const Locking& locking = routes_[route];
  std::vector<ElementId> exposed;
  for (Stage leg = 0; leg <= locking.last_leg(); ++leg) {
    for (const Passage& passage : locking.path[leg].passages) {
      if (!layout_.elements[passage.element].is_movable()) continue;
      const PointLock* lock = lock_on(locking.points, passage.element);
      if (lock == nullptr || lock->until < leg) exposed.push_back(passage.element);
    }
  }
  return exposed;
}

}  // namespace railcheck::station
