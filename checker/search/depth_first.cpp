#include "checker/search/depth_first.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <numeric>
#include <random>

#include "checker/eval/expander.hpp"
#include "checker/eval/stepper.hpp"

namespace railcheck::search {
namespace {

class DepthFirst {
 public:
  DepthFirst(Setting& setting, const eval::Program& program)
      : setting_(setting),
        program_(program),
        states_({program.layout->words(), setting.options.compression, true, 1}),
        monitors_(setting.goals.monitors, program.labels),
        words_(monitors_.words()),
        expander_(program),
        sightings_(setting.system, setting.goals),
        reported_(sightings_.size()),
        growth_(*program.layout),
        random_(setting.options.seed),
        tree_(states_.tree_size()),
        reached_(words_),
        outcome_(empty_outcome(setting.system, setting.goals)) {}

  Outcome run() {
    Statistics& statistics = outcome_.statistics;
    try {
      program_.layout->pack(eval::initial_state(setting_.system), tree_.data());
      insert({tree_.data(), tree_.size(), 1}, 0);
      arrive(ids_[0], monitors_.initial().data());
      while (!pending_.empty() && !is_satisfied()) visit_next();
      statistics.complete = pending_.empty() && !outcome_.failure;
    } catch (const eval::Misfit& misfit) {
      observe_growth();
      setting_.keep_traces(outcome_);
      throw Outgrown{misfit, growth_.seen()};
    } catch (const source::Stopped& stopped) {
      statistics.stop = stopped.reason();
    } catch (const std::bad_alloc&) {
      statistics.stop = source::StopReason::max_memory;
    }
    observe_growth();
    if (statistics.stop != source::StopReason::none) statistics.growing = growth_.growing();
    statistics.states = states_.size();
    statistics.shortest = false;
    expander_.add_fired(outcome_.fired);
    monitors_.note_reached(reached_.data(), outcome_.monitors);
    return std::move(outcome_);
  }

 private:
  /// A state to expand, for the monitor states that have come to it since it last was.
  struct Visit {
    store::Id id;
    std::uint32_t depth;
    /// Where its mask is in `masks_`.
    std::size_t mask;
  };

  bool is_satisfied() const {
    return outcome_.failure || (!setting_.goals.exhaustive && sightings_.all_found() && sightings_.has_goal());
  }

  /// Writes the states' ids to `ids_`, from `first` on.
  void insert(const store::Batch& batch, std::size_t first) {
    if (states_.crowded()) setting_.grow(states_);
    arrived_.grow_to(states_.id_limit() * words_);
    ids_.resize(first + batch.count);
    states_.insert(0, batch, nullptr, &ids_[first]);
    for (std::size_t i = first; i < ids_.size(); ++i) store::prefetch_to_read(&arrived_[ids_[i] * words_]);
  }

  void arrive(store::Id id, const Word* mask) {
    Word* const known = &arrived_[id * words_];
    if (std::equal(mask, mask + words_, known, [](Word bits, Word had) { return (bits & ~had) == 0; })) return;
    pending_.push_back({id, static_cast<std::uint32_t>(path_.size()), masks_.size()});
    for (std::size_t word = 0; word < words_; ++word) {
      masks_.push_back(mask[word] & ~known[word]);
      reached_[word] |= known[word] |= mask[word];
    }
  }

  void visit_next() {
    source::stop_point();
    if (states_.size() > setting_.options.max_states.value_or(UINT64_MAX))
      throw source::Stopped(source::StopReason::max_states);
    const Visit visit = pending_.back();
    pending_.pop_back();
    path_.resize(visit.depth);
    path_.push_back(visit.id);
    path_masks_.resize(visit.depth * words_);
    path_masks_.insert(path_masks_.end(), &masks_[visit.mask], &masks_[visit.mask] + words_);
    masks_.resize(visit.mask);
    states_.load(visit.id, tree_.data());
    try {
      expand(&path_masks_[visit.depth * words_]);
    } catch (const source::InputError& error) {
      sightings_.offer(Sightings::failure, {{program_.layout->unpack(tree_.data())}, 0, error.diagnostic()});
    }
    for (std::size_t goal = 0; goal < sightings_.size(); ++goal) {
      if (!sightings_[goal] || reported_[goal]) continue;
      reported_[goal] = true;
      sightings_.report(goal, path_to(sightings_[goal]->at.bit), monitors_, outcome_);
    }
    if (std::has_single_bit(++visits_)) {
      observe_growth();
      growth_.checkpoint();
    }
    if (visits_ % 1024 == 0 && setting_.is_progress_due()) {
      setting_.show_progress(states_.size(), outcome_.statistics.transitions, path_.size());
    }
  }

  void expand(Word* mask) {
    monitors_.drop_retired(mask);
    for (std::size_t i = 0; i < outcome_.monitors.size() && monitors_.violates(mask); ++i) {
      const auto bit = monitors_.violation(i, mask);
      if (!bit) continue;
      sightings_.offer(sightings_.monitor(i), {{program_.layout->unpack(tree_.data()), *bit}, visits_});
      monitors_.retire(i);
    }
    if ((tree_[0] & program_.layout->error_bit()) != 0) return;
    expander_.keep_records(0);
    expander_.expand(tree_.data());
    const std::span<const Word> records = expander_.records();
    const std::size_t stride = program_.stride();
    if (has_bit(mask, MonitorSet::visit_bit)) {
      // Counting visits as the depth makes the first sighting the best.
      sightings_.inspect(program_, tree_.data(), records, expander_.violated(), visits_);
      outcome_.statistics.transitions += records.size() / stride;
    }
    static constexpr std::array<std::uint32_t, store::max_batch> same_source{};
    const std::size_t count = records.size() / stride;
    for (std::size_t first = 0; first < count; first += store::max_batch) {
      insert({&records[first * stride], stride, std::min(store::max_batch, count - first), tree_.data(),
              same_source.data()},
             first);
    }
    order_.resize(count);
    std::iota(order_.rbegin(), order_.rend(), 0);
    // Not std::shuffle, whose result differs between libraries.
    for (std::size_t i = order_.size(); i > 1 && setting_.options.strategy == Strategy::random; --i) {
      std::swap(order_[i - 1], order_[random_() % i]);
    }
    next_mask_.resize(words_);
    for (const std::size_t index : order_) {
      monitors_.step(mask, eval::Program::label_of(records[(index + 1) * stride - 1]), next_mask_.data(), rows_);
      arrive(ids_[index], next_mask_.data());
    }
  }

  ir::State state_at(std::size_t depth) const {
    std::vector<Word> tree(states_.tree_size());
    states_.load(path_[depth], tree.data());
    return program_.layout->unpack(tree.data());
  }

  /// The current path, with the monitor states that lead to `bit`.
  std::vector<Waypoint> path_to(std::uint32_t bit) {
    const source::StopShield shield;
    std::vector<Waypoint> path(path_.size());
    for (std::size_t depth = 0; depth < path.size(); ++depth) path[depth].state = state_at(depth);
    path.back().bit = bit;
    const eval::Stepper stepper(setting_.system);
    for (std::size_t depth = path.size() - 1; depth-- > 0 && bit != MonitorSet::visit_bit;) {
      for (const eval::Step& step : stepper.successors(path[depth].state)) {
        if (step.target != path[depth + 1].state) continue;
        const auto source = monitors_.source_bit(&path_masks_[depth * words_], step.label, path[depth + 1].bit);
        if (source) path[depth].bit = *source;
      }
    }
    return path;
  }

  void observe_growth() { growth_.observe(states_, path_); }

  Setting& setting_;
  const eval::Program& program_;
  store::StateStore states_;
  MonitorSet monitors_;
  std::size_t words_;
  eval::Expander expander_;
  Sightings sightings_;
  std::vector<bool> reported_;
  Growth growth_;
  std::mt19937_64 random_;
  MonitorSet::Rows rows_;
  /// For each state, the mask of all that has come to it.
  store::PageArray<Word> arrived_;
  std::vector<Visit> pending_;
  std::vector<Word> masks_;
  std::vector<Word> path_;
  std::vector<Word> path_masks_;
  std::vector<Word> tree_;
  std::vector<Word> reached_;
  std::vector<Word> next_mask_;
  std::vector<store::Id> ids_;
  std::vector<std::size_t> order_;
  std::uint64_t visits_ = 0;
  Outcome outcome_;
};

}  // namespace

Outcome search_depth_first(Setting& setting, const eval::Program& program) {
  return DepthFirst(setting, program).run();
}

}  // namespace railcheck::search
