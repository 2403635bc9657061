#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "frontend/ir/system.hpp"
#include "frontend/station/cases.hpp"

namespace railcheck::station {

/// The faults of the System, in order.
enum class Hazard : std::uint8_t { collision, point_moved, run_through, off_route };
inline constexpr std::size_t hazard_count = 4;

/// What a rule does, in terms that are the same in every Case. Fields that do not apply are 0.
struct Event {
  enum class Kind : std::uint8_t {
    start,    ///< `train` starts at `signal`
    reserve,  ///< `route`
    move,     ///< `route` moves `point` to `position`
    key,      ///< the signaller does
    clear,    ///< the signal of `route`
    enter,    ///< `train` enters `leg` of `route`
    leave,    ///< `train` ends its journey at the exit of `route`
  };

  Kind kind = Kind::start;
  unsigned train = 0;
  SignalId signal = 0;
  RouteId route = 0;
  Stage leg = 0;
  ElementId point = 0;
  PositionId position = 0;
  /// How it goes wrong, if it does. `train` is then the one in danger, and `point` the one at fault.
  std::optional<Hazard> hazard;

  auto operator<=>(const Event&) const = default;
};

/// A route is idle again once its train has passed the signal: from then on, the train's place tells what it holds.
enum class Phase : std::uint8_t { idle, reserved, cleared };

struct Place {
  enum class Kind : std::uint8_t { away, waiting, running };

  Kind kind = Kind::away;
  SignalId signal = 0;
  RouteId route = 0;
  Stage leg = 0;
};

std::optional<SectionId> section_of(const Interlocking& interlocking, const Place& place);

/// A state in the station's terms.
struct Situation {
  /// For each route, element and train.
  std::vector<Phase> phases;
  std::vector<PositionId> positions;
  std::vector<Place> trains;
};

struct Translation {
  ir::System system;
  /// For each rule.
  std::vector<Event> events;
  /// A train's slot holds an index into these.
  std::vector<Place> places;
  std::vector<ir::SlotId> train_slots;
  std::map<RouteId, ir::SlotId> phase_slots;
  std::map<ElementId, ir::SlotId> point_slots;
  /// For each route with a path, the condition that no train is at its exit.
  std::map<RouteId, ir::Expr> not_travelled;

  Situation situation(const Layout& layout, std::span<const ir::Value> state) const;
};

Translation translate(const Interlocking& interlocking, const Case& scope, unsigned trains);

/// Such as "enter(1, R2, B)".
std::string action_name(const Interlocking& interlocking, const Event& event);

}  // namespace railcheck::station
