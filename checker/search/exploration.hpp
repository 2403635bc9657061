#pragma once

#include <chrono>

#include "checker/eval/compiler.hpp"
#include "checker/search/sightings.hpp"
#include "checker/store/state_store.hpp"

namespace railcheck::search {

/// What the attempts of one search have in common.
struct Setting {
  const ir::System& system;
  const Goals& goals;
  const Options& options;
  store::Workers workers;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  double last_progress = 0;
  /// What attempts that were given up had found.
  Outcome earlier = empty_outcome(system, goals);

  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); }
  bool is_progress_due() const;
  void show_progress(std::uint64_t states, std::uint64_t transitions, std::uint64_t depth);
  /// Grows the store. Throws source::Stopped if that would pass the memory limit.
  void grow(store::StateStore& states);
  /// These two see to it that no violation is lost if a later attempt is stopped before it comes as far.
  void keep_traces(const Outcome& given_up);
  void restore_traces(Outcome& last) const;
};

/// Thrown by an exploration whose program cannot hold a state, with what its open fields had reached.
struct Outgrown {
  eval::Misfit misfit;
  std::vector<ir::Interval> seen;
};

/// Follows how far the open fields have come, to size them anew and to name those that do not stop.
class Growth {
 public:
  explicit Growth(const eval::Layout& layout);

  /// Takes in a sample of the states with these entries.
  void observe(const store::StateStore& states, std::span<const Word> entries);
  /// Call it each time that the search has come twice as far.
  void checkpoint() { before_last_ = std::exchange(last_, seen_); }
  const std::vector<ir::Interval>& seen() const { return seen_; }
  /// The slots that have grown since the checkpoint before the last.
  std::vector<ir::SlotId> growing() const;

 private:
  const eval::Layout& layout_;
  bool has_open_field_;
  std::vector<ir::Interval> seen_, last_, before_last_;
};

}  // namespace railcheck::search
