#include "checker/search/monitors.hpp"

#include <algorithm>

namespace railcheck::search {

MonitorSet::MonitorSet(const std::vector<Monitor>& monitors, const eval::LabelTable& labels)
    : monitors_(monitors), labels_(labels), first_bits_{spare_bit + 1} {
  for (const Monitor& monitor : monitors) first_bits_.push_back(first_bits_.back() + monitor.state_count);
  initial_.resize((first_bits_.back() + 63) / 64);
  violating_ = retired_ = initial_;
  set_bit(initial_.data(), visit_bit);
  for (std::size_t i = 0; i < monitors.size(); ++i) {
    for (const std::uint32_t state : monitors[i].initial) set_bit(initial_.data(), bit_of(i, state));
    for (const std::uint32_t state : monitors[i].violating) set_bit(violating_.data(), bit_of(i, state));
  }
}

void MonitorSet::fetch_row(ir::LabelId label, Rows& rows) {
  const std::lock_guard lock(mutex_);
  auto row = rows_.find(label);
  if (row == rows_.end()) row = rows_.emplace(label, make_row(labels_[label])).first;
  rows.resize(std::max<std::size_t>(rows.size(), label + 1));
  rows[label] = &row->second;
}

MonitorSet::Row MonitorSet::make_row(const ir::Label& label) const {
  Row row{std::vector<Word>(words()), std::vector<Word>(words()), {}, {}};
  for (std::size_t i = 0; i < monitors_.size(); ++i) {
    for (std::uint32_t state = 0; state < monitors_[i].state_count; ++state) {
      const std::uint32_t bit = bit_of(i, state);
      try {
        for (const std::uint32_t next : monitors_[i].next(state, label)) {
          set_bit(next == state ? row.staying.data() : row.moving.data(), bit);
          if (next == state) continue;
          row.targets.resize((bit + 1) * words());
          set_bit(&row.targets[bit * words()], bit_of(i, next));
        }
      } catch (const source::InputError& error) {
        set_bit(row.moving.data(), bit);
        row.failures.emplace(bit, error);
      }
    }
  }
  return row;
}

bool MonitorSet::leads(std::uint32_t from, const ir::Label& label, std::uint32_t to) {
  if (from == visit_bit || to == visit_bit) return from == to;
  const auto end = std::upper_bound(first_bits_.begin(), first_bits_.end(), to);
  const std::uint32_t first = *(end - 1);
  if (from < first || from >= *end) return false;
  const std::lock_guard lock(mutex_);
  const std::vector<std::uint32_t> next = monitors_[end - 1 - first_bits_.begin()].next(from - first, label);
  return std::find(next.begin(), next.end(), to - first) != next.end();
}

std::optional<std::uint32_t> MonitorSet::source_bit(const Word* mask, const ir::Label& label, std::uint32_t to) {
  for (std::uint32_t bit = 0; bit < first_bits_.back(); ++bit) {
    if (has_bit(mask, bit) && leads(bit, label, to)) return bit;
  }
  return std::nullopt;
}

void MonitorSet::note_reached(const Word* mask, std::vector<MonitorOutcome>& outcomes) const {
  for (std::size_t i = 0; i < monitors_.size(); ++i) {
    for (std::uint32_t state = 0; state < monitors_[i].state_count; ++state)
      outcomes[i].reached[state] = has_bit(mask, bit_of(i, state));
  }
}

std::optional<std::uint32_t> MonitorSet::violation(std::size_t monitor, const Word* mask) const {
  for (const std::uint32_t state : monitors_[monitor].violating) {
    if (has_bit(mask, bit_of(monitor, state))) return bit_of(monitor, state);
  }
  return std::nullopt;
}

bool MonitorSet::violates(const Word* mask) const {
  Word found = 0;
  for (std::size_t word = 0; word < words(); ++word) found |= mask[word] & violating_[word] & ~retired_[word];
  return found != 0;
}

void MonitorSet::retire(std::size_t monitor) {
  for (std::uint32_t bit = first_bits_[monitor]; bit < first_bits_[monitor + 1]; ++bit) set_bit(retired_.data(), bit);
}

void MonitorSet::drop_retired(Word* mask) const {
  for (std::size_t word = 0; word < words(); ++word) mask[word] &= ~retired_[word];
}

}  // namespace railcheck::search
