#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace railcheck::search {

struct Progress {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t depth = 0;
  std::uint64_t memory_bytes = 0;
  double seconds = 0;
};

enum class Strategy {
  breadth_first,
  /// These two reach deep faults sooner, with traces that need not be shortest.
  depth_first,
  random,
};

/// How to search. Nothing here changes a verdict of a search that finishes.
struct Options {
  /// 0 is one for each processor.
  unsigned threads = 0;
  std::optional<std::uint64_t> max_states;
  /// The search allocates no table that would take the process past this.
  std::optional<std::uint64_t> max_memory;
  Strategy strategy = Strategy::breadth_first;
  std::uint64_t seed = 0;
  bool native_code = true;
  bool compression = true;
  /// Partial-order reduction, where it preserves the goals.
  bool reduction = true;
  /// How many states the reference interpreter expands before the rules are compiled. Small models end sooner.
  std::uint64_t interpreter_budget = 100;
  /// Reduction is tried once there are this many states. A smaller model keeps its own counts and coverage.
  std::uint64_t reduction_threshold = 100'000;
  /// From this many states on, successors may wait to be inserted together. With 0 they always do.
  std::uint64_t deferral_threshold = 1'000'000;
  /// Called a few times a second, by one thread at a time.
  std::function<void(const Progress&)> on_progress;
};

}  // namespace railcheck::search
