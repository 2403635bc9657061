#include "checker/search/exploration.hpp"

#include <algorithm>

namespace railcheck::search {
namespace {

void fill_in_traces(const Outcome& from, Outcome& to) {
  const auto fill = [](const std::optional<eval::Trace>& found, std::optional<eval::Trace>& place) {
    if (!place) place = found;
  };
  fill(from.deadlock, to.deadlock);
  for (std::size_t i = 0; i < to.faults.size(); ++i) fill(from.faults[i], to.faults[i]);
  for (std::size_t i = 0; i < to.invariants.size(); ++i) fill(from.invariants[i], to.invariants[i]);
  for (std::size_t i = 0; i < to.monitors.size(); ++i) fill(from.monitors[i].violation, to.monitors[i].violation);
}

}  // namespace

void Setting::keep_traces(const Outcome& given_up) { fill_in_traces(given_up, earlier); }
void Setting::restore_traces(Outcome& last) const { fill_in_traces(earlier, last); }

bool Setting::is_progress_due() const {
  constexpr double interval = 0.2;
  return options.on_progress && seconds() >= last_progress + interval;
}

void Setting::show_progress(std::uint64_t states, std::uint64_t transitions, std::uint64_t depth) {
  last_progress = seconds();
  options.on_progress({states, transitions, depth, store::resident_bytes(), last_progress});
}

void Setting::grow(store::StateStore& states) {
  const std::size_t bytes = states.growth_bytes();
  if (options.max_memory && bytes >= store::huge_page_bytes && store::resident_bytes() + bytes > *options.max_memory) {
    throw source::Stopped(source::StopReason::max_memory);
  }
  states.grow(workers);
}

Growth::Growth(const eval::Layout& layout)
    : layout_(layout),
      has_open_field_(std::any_of(layout.fields().all.begin(), layout.fields().all.end(),
                                  [](const eval::Field& field) { return field.is_open(); })),
      seen_(eval::extents_seen(layout, {})),
      last_(seen_),
      before_last_(seen_) {}

void Growth::observe(const store::StateStore& states, std::span<const Word> entries) {
  if (!has_open_field_) return;
  constexpr std::size_t sample_size = 2048;
  std::vector<Word> sample;
  std::vector<Word> tree(states.tree_size());
  for (std::size_t i = 0; i < entries.size(); i += 1 + entries.size() / sample_size) {
    states.load(entries[i], tree.data());
    sample.insert(sample.end(), tree.data(), tree.data() + layout_.words());
  }
  const std::vector<ir::Interval> now = eval::extents_seen(layout_, sample);
  std::transform(seen_.begin(), seen_.end(), now.begin(), seen_.begin(), ir::hull);
}

std::vector<ir::SlotId> Growth::growing() const {
  std::vector<ir::SlotId> slots;
  for (eval::FieldId id = 0; id < seen_.size(); ++id) {
    const eval::Field& field = layout_.fields().all[id];
    if (seen_[id] == before_last_[id] || ir::cardinality(field.sort)) continue;
    if (slots.empty() || slots.back() != field.slot) slots.push_back(field.slot);
  }
  return slots;
}

}  // namespace railcheck::search
