#include "checker/search/breadth_first.hpp"

#include <algorithm>
#include <new>

namespace railcheck::search {
namespace {

constexpr std::size_t max_chunk_size = 1024;
constexpr std::size_t chunks_for_worker = 16;
constexpr std::uint64_t graph_test_factor = 8;
/// Traces found before this time wait for the end, and share one pass. Later ones are worked out at once, so that a
/// stop need not wait for them.
constexpr double patient_seconds = 1;

std::shared_ptr<store::StateStore> store_for(const Setting& setting, const eval::Program& program) {
  return std::make_shared<store::StateStore>(store::StateStore::Options{
      program.layout->words(), setting.options.compression && program.kernels != nullptr,
      setting.goals.graph || !setting.goals.monitors.empty(), program.kernels ? setting.workers.count() : 1});
}

}  // namespace

BreadthFirst::BreadthFirst(Setting& setting, const eval::Program& program, bool keeps_levels,
                           const Dependencies* dependencies)
    : shared_{setting, program, dependencies, store_for(setting, program), {setting.goals.monitors, program.labels}},
      keeps_levels_(keeps_levels),
      workers_(setting.workers.count()),
      sightings_(setting.system, setting.goals),
      reported_(sightings_.size()),
      reached_(shared_.monitors.words()),
      growth_(*program.layout),
      outcome_(empty_outcome(setting.system, setting.goals)) {
  make_room();
  std::vector<Word> initial(program.layout->words());
  program.layout->pack(eval::initial_state(setting.system), initial.data());
  store::Id id = 0;
  shared_.queue_end =
      shared_.states->insert(0, {initial.data(), initial.size(), 1}, shared_.levels.entries.data(), &id);
  shared_.queue_promised.add(0, shared_.queue_end);
  if (setting.goals.graph) graph_.emplace(program, shared_.states, id);
  for (std::size_t half = 0; half < 2 && !shared_.monitors.empty(); ++half) {
    std::copy_n(shared_.monitors.initial().begin(), reached_.size(),
                &shared_.arrivals[(2 * id + half) * reached_.size()]);
  }
  open_level();
}

void BreadthFirst::make_room() {
  if (shared_.states->crowded()) deferral_.shrink();
  shared_.setting.grow(*shared_.states);
  Levels& levels = shared_.levels;
  levels.make_room_for(shared_.queue_promised.total() + 2 * store::max_batch * workers_.size());
  if (shared_.monitors.empty()) return;
  levels.masks.grow_to(levels.entries.size() * reached_.size());
  shared_.arrivals.grow_to(2 * shared_.states->id_limit() * reached_.size());
}

bool BreadthFirst::advance() {
  try {
    if (is_satisfied()) return false;
    expand_level();
    collect_sightings();
    if (sightings_[Sightings::failure]) return false;
    if (graph_) order_by_graph();
    outcome_.statistics.complete = shared_.queue_end == shared_.level_end;
    if (outcome_.statistics.complete) return false;
    ++shared_.depth;
    open_level();
    if (shared_.setting.seconds() > patient_seconds) report_traces();
    return true;
  } catch (const eval::Misfit& misfit) {
    observe_growth();
    shared_.setting.keep_traces(outcome_);
    throw Outgrown{misfit, growth_.seen()};
  } catch (const source::Stopped& stopped) {
    outcome_.statistics.stop = stopped.reason();
  } catch (const std::bad_alloc&) {
    outcome_.statistics.stop = source::StopReason::max_memory;
  }
  collect_sightings();
  return false;
}

bool BreadthFirst::is_satisfied() {
  const Goals& goals = shared_.setting.goals;
  // The graph is shown even if the search must go on, so that a later limit does not lose what it decides.
  if (graph_ && goals.graph_suffices && !graph_suffices_ && shared_.states->size() >= next_graph_test_) {
    next_graph_test_ = graph_test_factor * shared_.states->size();
    graph_suffices_ = graph_->satisfies(goals.graph_suffices);
  }
  return !goals.exhaustive && sightings_.all_found() && (graph_ ? graph_suffices_ : sightings_.has_goal());
}

void BreadthFirst::expand_level() {
  for (shared_.round_end = shared_.level_begin; shared_.round_end < shared_.level_end;) {
    shared_.round_begin = shared_.round_end;
    shared_.round_end = deferral_.plan_round(shared_.round_begin);
    expand_round();
  }
}

void BreadthFirst::expand_round() {
  const std::size_t size = shared_.round_end - shared_.round_begin;
  const bool is_shared = level_size() >= parallel_level_size(shared_.program);
  const std::size_t chunks = is_shared ? chunks_for_worker * workers_.size() : 1;
  shared_.chunk_size = std::min((size + chunks - 1) / chunks, max_chunk_size);
  shared_.chunks.share_out(shared_.chunk_count());
  if (graph_ && shared_.pieces.size() < shared_.chunk_count()) shared_.pieces.resize(shared_.chunk_count());
  const auto work = [&](unsigned number) {
    if (!workers_[number]) workers_[number] = std::make_unique<LevelWorker>(shared_, number, sightings_);
    deferral_.touch_queue(number);
    workers_[number]->work();
  };
  const auto is_busy = [](const std::unique_ptr<LevelWorker>& worker) { return worker && worker->has_work_left(); };
  do {
    if (shared_.crowded()) make_room();
    deferral_.begin();
    is_shared ? shared_.setting.workers.run(work) : work(0);
    deferral_.end();
  } while (std::any_of(workers_.begin(), workers_.end(), is_busy));
}

void BreadthFirst::collect_sightings() {
  for (const auto& worker : workers_) {
    if (worker) sightings_.merge(worker->sightings);
  }
  if (sightings_[Sightings::failure]) sightings_.drop_after_failure();
}

/// The graph wants its new states expanded in the order of their numbers. States that only monitors came back to go
/// last.
void BreadthFirst::order_by_graph() {
  const std::span<const store::Id> fresh = graph_->add_level({shared_.pieces.data(), shared_.chunk_count()});
  Word* const begin = &shared_.levels.entries[shared_.level_end];
  if (!shared_.monitors.empty()) {
    std::partition(begin, &shared_.levels.entries[shared_.queue_end], [&](Word id) {
      return has_bit(&shared_.arrivals[(2 * id + 1) * reached_.size()], MonitorSet::visit_bit);
    });
  }
  std::copy(fresh.begin(), fresh.end(), begin);
}

void BreadthFirst::open_level() {
  shared_.level_begin = shared_.level_end;
  shared_.level_end = shared_.queue_end;
  shared_.levels.starts.push_back(shared_.level_end);
  if (!shared_.monitors.empty()) take_masks();
  if (constexpr std::size_t unit = Levels::entries_in_page;
      (!keeps_levels_ || graph_has_levels()) && shared_.level_begin >= released_ + 2 * unit) {
    shared_.levels.entries.release(released_, shared_.level_begin);
    released_ = shared_.level_begin - unit;
  }
  if (std::has_single_bit(shared_.depth)) {
    observe_growth();
    growth_.checkpoint();
  }
}

void BreadthFirst::take_masks() {
  MonitorSet& monitors = shared_.monitors;
  const std::size_t words = reached_.size();
  const std::size_t monitor_count = shared_.setting.goals.monitors.size();
  std::vector<Word> tree(shared_.states->tree_size());
  for (std::size_t position = shared_.level_begin; position < shared_.level_end; ++position) {
    const Word id = shared_.levels.entries[position];
    Word* const mask = &shared_.levels.masks[position * words];
    for (std::size_t word = 0; word < words; ++word) {
      reached_[word] |= mask[word] = std::exchange(shared_.arrivals[(2 * id + 1) * words + word], 0);
    }
    monitors.drop_retired(mask);
    if (!monitors.violates(mask)) continue;
    shared_.states->load(id, tree.data());
    for (std::size_t i = 0; i < monitor_count; ++i) {
      if (const auto bit = monitors.violation(i, mask)) {
        sightings_.offer(sightings_.monitor(i), {{shared_.program.layout->unpack(tree.data()), *bit}, shared_.depth});
      }
    }
  }
  for (std::size_t i = 0; i < monitor_count; ++i) {
    if (sightings_[sightings_.monitor(i)]) monitors.retire(i);
  }
}

void BreadthFirst::observe_growth() {
  growth_.observe(*shared_.states,
                  {&shared_.levels.entries[shared_.level_begin], shared_.queue_end - shared_.level_begin});
}

void BreadthFirst::report_traces() {
  std::vector<std::size_t> goals;
  std::vector<Sighting> pending;
  for (std::size_t goal = 0; goal < sightings_.size(); ++goal) {
    if (!sightings_[goal] || reported_[goal]) continue;
    goals.push_back(goal);
    pending.push_back(*sightings_[goal]);
  }
  if (goals.empty()) return;
  if (graph_has_levels() && released_ > 0) {
    std::ranges::copy(graph_->ids().first(shared_.level_begin), shared_.levels.entries.data());
    released_ = 0;
  }
  const auto paths =
      retrace(shared_.setting, shared_.program, *shared_.states, shared_.levels, shared_.monitors, pending);
  for (std::size_t i = 0; i < goals.size(); ++i) {
    sightings_.report(goals[i], paths[i], shared_.monitors, outcome_);
    reported_[goals[i]] = true;
  }
}

std::uint64_t BreadthFirst::reduction_work() const {
  std::uint64_t work = 0;
  for (const auto& worker : workers_) work += worker ? worker->reduction_work() : 0;
  return work;
}

Outcome BreadthFirst::conclude() {
  shared_.states->close();
  report_traces();
  Statistics& statistics = outcome_.statistics;
  statistics.states = shared_.states->size();
  statistics.transitions = transitions();
  statistics.depth = shared_.depth;
  if (statistics.stop != source::StopReason::none) {
    observe_growth();
    statistics.growing = growth_.growing();
  }
  for (const auto& worker : workers_) {
    if (worker) worker->expander().add_fired(outcome_.fired);
    statistics.reduced |= worker && worker->has_reduced();
  }
  shared_.monitors.note_reached(reached_.data(), outcome_.monitors);
  if (graph_) outcome_.graph = graph_->take();
  return std::move(outcome_);
}

}  // namespace railcheck::search
