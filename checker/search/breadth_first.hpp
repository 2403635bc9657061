#pragma once

#include "checker/search/deferral.hpp"

namespace railcheck::search {

/// A parallel breadth-first search that goes one level at a time. Everything that it decides, it decides between levels
/// and from whole levels, which is why the number of threads changes no result.
class BreadthFirst {
 public:
  /// Without `keeps_levels` it takes less memory, and cannot give a trace. `dependencies` turns reduction on.
  BreadthFirst(Setting& setting, const eval::Program& program, bool keeps_levels,
               const Dependencies* dependencies = nullptr);

  /// Expands a level. False if the search is over: finished, satisfied, failed or stopped. Throws Outgrown.
  bool advance();

  std::uint64_t depth() const { return shared_.depth; }
  std::size_t level_size() const { return shared_.level_end - shared_.level_begin; }
  /// The states in the levels before this depth, which the search has reached.
  std::uint64_t states_before(std::uint64_t depth) const { return shared_.levels.starts[depth]; }
  std::uint64_t transitions() const { return shared_.transitions.total(); }
  std::uint64_t reduction_work() const;
  source::StopReason stop() const { return outcome_.statistics.stop; }
  /// Whether it met a failure that it cannot give the trace of.
  bool lacks_trace() const { return !keeps_levels_ && sightings_[Sightings::failure]; }

  /// Ends the search where it is.
  Outcome conclude();

 private:
  void expand_level();
  void expand_round();
  void make_room();
  void collect_sightings();
  void open_level();
  void order_by_graph();
  /// Whether the graph lists the states as the queue does. The queue then need not keep them.
  bool graph_has_levels() const { return graph_ && shared_.monitors.empty(); }
  void take_masks();
  void report_traces();
  bool is_satisfied();
  void observe_growth();

  SharedSearch shared_;
  Deferral deferral_{shared_};
  bool keeps_levels_;
  std::vector<std::unique_ptr<LevelWorker>> workers_;
  Sightings sightings_;
  std::vector<bool> reported_;
  /// All monitor states that some run has reached.
  std::vector<Word> reached_;
  std::optional<GraphBuilder> graph_;
  std::uint64_t next_graph_test_ = 64;
  bool graph_suffices_ = false;
  Growth growth_;
  std::size_t released_ = 0;
  Outcome outcome_;
};

}  // namespace railcheck::search
