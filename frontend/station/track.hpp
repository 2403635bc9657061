#pragma once

#include <optional>
#include <vector>

#include "frontend/station/layout.hpp"

/// How trains run on the physical track.
namespace railcheck::station {

/// The side by which a train that comes in at `side` leaves, or none if the position has no way from there.
std::optional<std::uint32_t> way_out(const Position& position, std::uint32_t side);

/// A train's way through one element.
struct Passage {
  ElementId element = 0;
  std::uint32_t in = 0;
  std::uint32_t out = 0;
};

/// The first position that gives this passage.
PositionId position_for(const Layout& layout, const Passage& passage);
bool gives(const Layout& layout, PositionId position, const Passage& passage);

/// A train's way through one section.
struct Leg {
  SectionId section = 0;
  std::vector<Passage> passages;

  Port front() const { return {passages.back().element, passages.back().out}; }
};

using Path = std::vector<Leg>;

/// The track from a route's entry to its exit that agrees best with its row. Empty if no track leads there.
Path path_of(const Layout& layout, const Route& route);

/// The setting of a point in a list, or null.
const Setting* setting_of(const std::vector<Setting>& settings, ElementId point);
bool mentions(const std::vector<Mention>& list, std::uint32_t id);

}  // namespace railcheck::station
