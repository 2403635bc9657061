#pragma once

#include <array>

#include "checker/eval/expander.hpp"
#include "checker/search/graph_builder.hpp"
#include "checker/search/levels.hpp"
#include "checker/search/stubborn.hpp"

namespace railcheck::search {

/// What the workers of one breadth-first search share.
struct SharedSearch {
  Setting& setting;
  const eval::Program& program;
  /// Null without reduction.
  const Dependencies* dependencies;
  std::shared_ptr<store::StateStore> states;
  MonitorSet monitors;
  Levels levels;
  /// With monitors, two masks for each state: all that has reached it, and what has in this level.
  store::PageArray<Word> arrivals;
  /// With a graph, a level is one round, and there is one of these for each chunk.
  std::vector<GraphPiece> pieces;

  // The level being expanded. It is done in rounds, mostly one, and workers take a round in chunks.
  std::uint64_t depth = 0;
  std::size_t level_begin = 0;
  std::size_t level_end = 0;
  std::size_t round_begin = 0;
  std::size_t round_end = 0;
  std::size_t chunk_size = 1;
  /// States that are near in a level share most successors.
  store::Stretches chunks{setting.workers.count()};
  /// Set while successors are deferred.
  store::KeySet* deferring = nullptr;
  store::Tally transitions{setting.workers.count()};
  /// A worker has failed, so the others should not go on.
  std::atomic<bool> abandoned{false};
  alignas(64) std::atomic<std::size_t> queue_end{0};
  /// Where the queue will end once each worker has added what it holds.
  store::Tally queue_promised{setting.workers.count()};

  /// Whether something must grow.
  bool crowded() const {
    return states->crowded() ||
           queue_promised.exceeds(levels.entries.size() - store::max_batch * setting.workers.count());
  }
  bool must_pause() const { return crowded() || (deferring != nullptr && deferring->must_settle()); }
  std::size_t chunk_count() const { return (round_end - round_begin + chunk_size - 1) / chunk_size; }
};

/// One thread's part in a level. It expands a batch of states, and then inserts all their successors at once, so that
/// the cache misses overlap.
class LevelWorker {
 public:
  LevelWorker(SharedSearch& shared, unsigned number, Sightings known);

  /// Works until the round is used up or `shared` must pause. It can be called again once there is room.
  void work();
  bool has_work_left() const { return next_ < chunk_end_ || inserted_ < record_count_; }

  Sightings sightings;
  const eval::Expander& expander() const { return expander_; }
  std::uint64_t reduction_work() const { return reducer_ ? reducer_->work() : 0; }
  bool has_reduced() const { return reducer_ && reducer_->has_reduced(); }

 private:
  bool claim_chunk();
  void count_transitions();
  void hand_in();
  void expand_batch();
  void expand_states();
  bool look_closer(const Word* state, std::size_t first_word, bool is_first_visit);
  void fail_at(const Word* state, const source::InputError& error);
  bool insert_batch();
  void find_sources();
  void record_edges(const store::Batch& batch, const store::Id* ids);
  std::size_t spread_masks(const store::Batch& batch, const store::Id* ids, Word* woken);
  bool is_first_visit(std::size_t position) const;

  SharedSearch& shared_;
  unsigned number_;
  eval::Expander expander_;
  std::optional<Reducer> reducer_;
  MonitorSet::Rows rows_;
  store::ThreadVector<Word> mask_;

  std::size_t next_ = 0;
  std::size_t chunk_end_ = 0;
  GraphPiece* piece_ = nullptr;
  /// For the next level. They join the queue in one piece, which keeps neighbours together.
  std::vector<Word> found_;

  // The batch: the states from `batch_begin_` up to `next_`, and their records.
  std::size_t batch_begin_ = 0;
  store::ThreadVector<Word> trees_;
  /// For each state, the word at which its records end.
  store::ThreadVector<std::size_t> record_ends_;
  /// For each record, its state's place in the batch.
  store::ThreadVector<std::uint32_t> sources_;
  std::size_t record_count_ = 0;
  std::size_t inserted_ = 0;
  std::uint64_t transition_words_ = 0;
};

}  // namespace railcheck::search
