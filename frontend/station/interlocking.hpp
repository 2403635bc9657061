#pragma once

#include <optional>
#include <vector>

#include "frontend/station/track.hpp"

namespace railcheck::station {

/// How far the use of a route has come: the leg of its path that the train is on, or `before_entry`.
using Stage = std::int32_t;
inline constexpr Stage before_entry = -1;

/// Each lock is taken when its route is reserved, and held up to and including the stage `until`.
struct SectionLock {
  SectionId section = 0;
  Stage until = before_entry;
};

struct PointLock {
  ElementId point = 0;
  PositionId position = 0;
  Stage until = before_entry;
};

/// What one row of the table makes the interlocking do, and the track that its trains are meant to take.
struct Locking {
  Path path;
  /// The route counts as in use until its train has left the last section that the row lists.
  Stage until = before_entry;
  std::vector<SectionLock> sections;
  std::vector<SectionLock> overlap;
  /// In the order in which they are moved.
  std::vector<PointLock> points;
  std::vector<SectionId> must_be_clear;
  /// The signal at which the path ends, if it ends at one.
  std::optional<SignalId> exit_signal;
  /// The row asks for two things that exclude each other.
  bool impossible = false;

  Stage last_leg() const { return static_cast<Stage>(path.size()) - 1; }
};

/// The rules that the route table gives. It refers to the layout, which must outlive it.
class Interlocking {
 public:
  explicit Interlocking(const Layout& layout);

  const Layout& layout() const { return layout_; }
  const Locking& operator[](RouteId route) const { return routes_[route]; }
  RouteId route_count() const { return static_cast<RouteId>(routes_.size()); }

  /// Up to which stage `holder` keeps `wanted` from being reserved. None if it never does.
  std::optional<Stage> excludes(RouteId holder, RouteId wanted) const;
  /// Whether `onward` starts where `route` ends.
  bool follows(RouteId onward, RouteId route) const;
  /// The points on a route's path that it does not hold until its train is past them.
  std::vector<ElementId> exposed_points(RouteId route) const;

 private:
  const Layout& layout_;
  std::vector<Locking> routes_;
};

const SectionLock* lock_on(const std::vector<SectionLock>& locks, SectionId section);
const PointLock* lock_on(const std::vector<PointLock>& locks, ElementId point);

}  // namespace railcheck::station
