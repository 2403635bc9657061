#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/station/layout.hpp"

/// What checking a station found, as plain data that refers to its Layout.
namespace railcheck::station {

/// A mistake in the route table.
struct Flaw {
  /// A stable name for scripts, such as "section-missing".
  std::string code;
  RouteId route = 0;
  Origin origin;
  std::string message;
  /// Otherwise it is only worth a warning.
  bool serious = true;
};

/// A route that is `locked` has been entered by a train, and still holds something.
enum class RouteState : std::uint8_t { reserved, cleared, locked };

struct RouteSnapshot {
  RouteId route = 0;
  RouteState state = RouteState::reserved;
  /// What it still holds, its overlap and flank included.
  std::vector<SectionId> sections;
  std::vector<ElementId> points;
};

struct TrainSnapshot {
  /// From 1.
  std::uint32_t number = 0;
  /// None while it waits outside the plan.
  std::optional<SectionId> section;
  /// The port that it is heading for.
  Port front;
  /// None until it has passed its first signal.
  std::optional<RouteId> route;
};

struct Snapshot {
  std::vector<TrainSnapshot> trains;
  /// For each element.
  std::vector<PositionId> positions;
  /// For each signal.
  std::vector<bool> proceed;
  /// Idle routes are left out.
  std::vector<RouteSnapshot> routes;
};

struct Scene {
  /// Such as "reserve(R1)".
  std::string action;
  std::string sentence;
  /// The number of the train that acts. None if the interlocking does.
  std::optional<std::uint32_t> train;
  /// The row of the route, signal or point that acts.
  Origin origin;
  Snapshot after;
};

/// A run of the whole station that ends in a hazard.
struct Story {
  Snapshot initial;
  std::vector<Scene> scenes;
  /// Where the hazard is.
  std::optional<SectionId> section;
  std::optional<ElementId> point;
};

enum class Answer : std::uint8_t { holds, violated, inconclusive };

struct Finding {
  /// Such as "no-collision".
  std::string name;
  /// What is claimed, in plain words.
  std::string claim;
  Answer answer = Answer::inconclusive;
  /// Why a pass says nothing. Empty if it does say something.
  std::string vacuous_because;
  std::optional<Story> story;
  /// The rows to blame.
  std::vector<Flaw> flaws;
};

struct Findings {
  std::vector<Finding> results;
  /// What the verdicts rest on.
  std::vector<std::string> assumptions;
  /// How many searches ran to their end, and how many it takes.
  std::size_t cases_done = 0;
  std::size_t cases = 0;
};

}  // namespace railcheck::station
