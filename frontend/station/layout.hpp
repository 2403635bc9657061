#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/file.hpp"

/// A station as plain data: its track plan and its route table, whichever format they came in.
namespace railcheck::station {

using SectionId = std::uint32_t;
using ElementId = std::uint32_t;
using PositionId = std::uint32_t;
using SignalId = std::uint32_t;
using RouteId = std::uint32_t;

/// Where the input says something.
struct Origin {
  source::Span span;
  /// Such as "$.routes[3]". Empty for CSV.
  std::string json_path;
};

/// A stretch of track that is detected as a whole to be clear or occupied.
struct Section {
  std::string name;
};

/// One end of an element. Plain track has the sides 0 and 1. A point has its toe (0), normal leg (1) and reverse leg
/// (2). A crossing or slip has the straight ways 0 to 1 and 2 to 3, with 0 and 2 at the same end.
struct Port {
  ElementId element = 0;
  std::uint32_t side = 0;

  auto operator<=>(const Port&) const = default;
};

/// Two sides of an element between which a train can run, in either direction.
struct Way {
  std::uint32_t one = 0;
  std::uint32_t other = 0;
};

struct Position {
  std::string name;
  std::vector<Way> ways;
};

enum class ElementKind : std::uint8_t { plain, point, crossing, slip, buffer, boundary };

struct Element {
  std::string name;
  ElementKind kind = ElementKind::plain;
  /// None for a buffer or a boundary, which have one side and no position.
  std::optional<SectionId> section;
  /// For each side, the port that it is joined to.
  std::vector<Port> joins;
  /// What cannot move has one. A point starts in its first.
  std::vector<Position> positions;
  Origin origin;

  bool is_end() const { return !section; }
  bool is_movable() const { return positions.size() > 1; }
};

struct Signal {
  std::string name;
  /// It faces the trains that leave an element by this port.
  Port at;
  Origin origin;
};

/// A name in a row of the route table.
struct Mention {
  std::uint32_t id = 0;
  Origin origin;
};

struct Setting {
  ElementId point = 0;
  PositionId position = 0;
  Origin origin;
};

/// What a column of the route table asks for.
struct Demands {
  std::vector<Mention> sections;
  std::vector<Setting> points;
  std::vector<Mention> signals;
};

/// A place along a route at which the input says that it is released.
struct ReleasePoint {
  std::string name;
  Port at;
  Origin origin;
};

struct Route {
  std::string name;
  SignalId entry = 0;
  std::string exit_name;
  /// The route ends where a train would leave an element by one of these.
  std::vector<Port> exits;
  std::vector<Mention> sections;
  std::vector<Setting> points;
  std::vector<Mention> conflicts;
  Demands overlap;
  Demands flank;
  std::vector<ReleasePoint> release_points;
  Origin origin;
  /// The places to blame for a section or a point that is missing.
  Origin sections_origin;
  Origin points_origin;
};

struct Layout {
  source::FilePtr file;
  std::vector<Section> sections;
  std::vector<Element> elements;
  std::vector<Signal> signals;
  std::vector<Route> routes;
  /// What the reader took for granted where the format is silent, in sentences.
  std::vector<std::string> assumptions;

  Port across(Port port) const { return elements[port.element].joins[port.side]; }
  /// The section in which a train waits at a signal. None at the edge of the plan.
  std::optional<SectionId> berth(SignalId signal) const { return elements[signals[signal].at.element].section; }
};

}  // namespace railcheck::station
