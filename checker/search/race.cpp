#include "checker/search/race.hpp"

#include "checker/search/breadth_first.hpp"

namespace railcheck::search {
namespace {

// Work is in transitions of the full search. Looking at one kernel for a stubborn set costs about one and a half.
constexpr std::uint64_t share_divisor = 20;
constexpr std::uint64_t analysis_work_for_kernel = 200;
/// The full search is given up once it needs this many times the work for the same depth.
constexpr std::uint64_t decisive_lead = 4;

std::uint64_t work_of(const BreadthFirst& reduced) {
  return 2 * reduced.transitions() + 3 * reduced.reduction_work() / 2;
}

Outcome run_alone(BreadthFirst& search) {
  while (search.advance()) continue;
  return search.conclude();
}

bool is_out_of_room(const BreadthFirst& search) {
  return search.stop() == source::StopReason::max_states || search.stop() == source::StopReason::max_memory;
}

}  // namespace

Outcome race_with_reduction(Setting& setting, const eval::Program& program) {
  std::optional<Dependencies> dependencies;
  std::optional<BreadthFirst> reduced;
  const auto start_reduced = [&] {
    if (reduced) return;
    dependencies = analyse_dependencies(program, setting.goals);
    reduced.emplace(setting, program, true, &*dependencies);
  };
  // With no threshold the caller wants the reduced search, whatever it costs.
  if (setting.options.reduction_threshold == 0) {
    start_reduced();
    return run_alone(*reduced);
  }
  const std::uint64_t analysis_work = analysis_work_for_kernel * program.kernel_count();
  auto full = std::make_unique<BreadthFirst>(setting, program, true);
  while (full->advance()) {
    const std::uint64_t allowance = full->transitions() / share_divisor;
    if (full->states_before(full->depth()) < setting.options.reduction_threshold || allowance < analysis_work) continue;
    if (source::stop_requested() != source::StopReason::none) continue;
    {
      const source::StopShield shield;
      start_reduced();
    }
    while (true) {
      const std::uint64_t done = reduced->states_before(reduced->depth());
      const std::uint64_t after_next_level =
          work_of(*reduced) * (done + reduced->level_size()) / std::max<std::uint64_t>(done, 1);
      if (analysis_work + after_next_level > allowance || reduced->stop() != source::StopReason::none) break;
      if (!reduced->advance() && reduced->stop() == source::StopReason::none) return reduced->conclude();
    }
    const std::uint64_t full_work = full->states_before(std::min(reduced->depth(), full->depth())) *
                                    (full->transitions() / full->states_before(full->depth()));
    if (reduced->stop() == source::StopReason::none && full_work > decisive_lead * work_of(*reduced)) {
      setting.keep_traces(full->conclude());
      full.reset();
      return run_alone(*reduced);
    }
  }
  const bool gives_way = is_out_of_room(*full) && source::stop_requested() == source::StopReason::none;
  Outcome outcome = full->conclude();
  if (!gives_way || !reduced || reduced->stop() != source::StopReason::none) return outcome;
  // The reduced search may still fit where the full one did not.
  full.reset();
  setting.keep_traces(outcome);
  Outcome second = run_alone(*reduced);
  return second.statistics.stop == source::StopReason::none ? second : outcome;
}

}  // namespace railcheck::search
