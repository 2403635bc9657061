#pragma once

#include "checker/search/monitors.hpp"

namespace railcheck::search {

/// A state of the search, with the state of a monitor if one is followed.
struct Waypoint {
  ir::State state;
  std::uint32_t bit = MonitorSet::visit_bit;
};

/// An order by structure alone. Taking the least of several candidates makes a trace the same on any number of threads.
bool comes_before(const Waypoint& left, const Waypoint& right);

/// Where a goal was met. For a fault, that is the state before the step into ERROR.
struct Sighting {
  Waypoint at;
  std::uint64_t depth = 0;
  /// For a failure.
  std::optional<source::Diagnostic> cause;
};

/// The goals of a search in one row, and the best sighting of each.
class Sightings {
 public:
  static constexpr std::size_t failure = 0;
  static constexpr std::size_t deadlock = 1;

  Sightings(const ir::System& system, const Goals& goals);

  std::size_t size() const { return best_.size(); }
  std::size_t invariant(std::size_t index) const { return first_fault + goals_->faults.size() + index; }
  std::size_t monitor(std::size_t index) const { return invariant(goals_->invariants.size()) + index; }

  const std::optional<Sighting>& operator[](std::size_t goal) const { return best_[goal]; }
  /// Whether a sighting at this depth could still be the best.
  bool wants(std::size_t goal, std::uint64_t depth) const {
    return best_[goal] ? best_[goal]->depth >= depth : goal != deadlock || goals_->deadlock;
  }
  bool has_goal() const { return goals_->deadlock || size() > first_fault; }
  /// Whether all but the failure are found.
  bool all_found() const;

  void offer(std::size_t goal, Sighting sighting);
  void merge(const Sightings& other);
  /// Keeps only the failure, and what was found before its depth.
  void drop_after_failure();

  /// Notes the deadlock, faults and false invariants of a state, given its records. Tells whether it ended properly.
  bool inspect(const eval::Program& program, const Word* state, std::span<const Word> records,
               const std::vector<std::uint32_t>& violated, std::uint64_t depth);

  /// Replays the path to a goal's sighting on the reference interpreter, and puts the trace in its place.
  /// Throws std::logic_error if the interpreter disagrees.
  void report(std::size_t goal, const std::vector<Waypoint>& path, MonitorSet& monitors, Outcome& outcome) const;

 private:
  static constexpr std::size_t first_fault = 2;

  const ir::System* system_;
  const Goals* goals_;
  std::vector<std::optional<Sighting>> best_;
};

/// An outcome with a place for each goal.
Outcome empty_outcome(const ir::System& system, const Goals& goals);

}  // namespace railcheck::search
