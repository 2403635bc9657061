#pragma once

#include "checker/search/level_worker.hpp"

namespace railcheck::search {

/// Lets the successors in a large search wait, to be inserted many at a time (see store::KeySet).
///
/// A level is cut into rounds, each a run of states whose successors should just fill the backlog. The next level is
/// then in nearly the order that one thread would give it. In that order repeats come close together, and cost little.
class Deferral {
 public:
  explicit Deferral(SharedSearch& shared);

  /// Where the round ends that starts at this position in the level.
  std::size_t plan_round(std::size_t begin);
  /// Call these before and after each time that the workers expand states.
  void begin();
  void end();
  /// For each worker, before it expands.
  void touch_queue(unsigned worker) const;
  /// Gives its memory back until the next `begin`.
  void shrink();

 private:
  bool is_worthwhile() const;
  bool is_within_limits() const;
  bool make_room();

  SharedSearch& shared_;
  /// Null if the search cannot defer.
  store::KeySet* keys_;
  // Of the latest round.
  std::size_t round_states_ = 0;
  std::size_t round_keys_ = 0;
};

}  // namespace railcheck::search
