#pragma once

#include "checker/search/exploration.hpp"

namespace railcheck::search {

/// The queue of a breadth-first search: the entries of one level after another. It is all that traces need, so no state
/// has a parent pointer.
struct Levels {
  static constexpr std::size_t entries_in_page = store::huge_page_bytes / sizeof(Word);

  store::PageArray<Word> entries;
  /// With monitors, a mask for each entry: the monitor states that reached it first at that level.
  store::PageArray<Word> masks;
  /// Where each level starts, and where the last one ends.
  std::vector<std::size_t> starts{0};

  void make_room_for(std::size_t count) {
    if (count > entries.size()) entries.grow_to(2 * count);
  }
};

/// A shortest path to each sighting. One pass back over the levels finds them all: in each level it looks for the least
/// state that has a step to the state chosen in the level after.
std::vector<std::vector<Waypoint>> retrace(Setting& setting, const eval::Program& program,
                                           const store::StateStore& states, const Levels& levels, MonitorSet& monitors,
                                           const std::vector<Sighting>& sightings);

/// Below this many states, sharing a level out costs more than it saves.
std::size_t parallel_level_size(const eval::Program& program);

}  // namespace railcheck::search
