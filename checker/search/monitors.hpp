#pragma once

#include <deque>
#include <mutex>

#include "checker/eval/program.hpp"
#include "checker/search/bits.hpp"
#include "checker/search/search.hpp"

namespace railcheck::search {

using eval::Word;

/// The states of all monitors as the bits of one mask, and how a label moves them. Thread-safe.
class MonitorSet {
 public:
  /// Every mask that comes from a step has this bit, so a state gets it on its first visit.
  static constexpr std::uint32_t visit_bit = 0;
  /// Left free for the search.
  static constexpr std::uint32_t spare_bit = 1;

  /// What one label does.
  struct Row {
    std::vector<Word> staying;
    /// The bits that lead elsewhere too, or that fail.
    std::vector<Word> moving;
    /// For each moving bit, a mask.
    std::vector<Word> targets;
    /// Where the monitor could not read the label. That is an error only if a run comes there.
    std::map<std::uint32_t, source::InputError> failures;
  };
  /// One thread's rows by label.
  using Rows = std::vector<const Row*>;

  MonitorSet(const std::vector<Monitor>& monitors, const eval::LabelTable& labels);

  bool empty() const { return monitors_.empty(); }
  std::size_t words() const { return initial_.size(); }
  const std::vector<Word>& initial() const { return initial_; }
  std::uint32_t bit_of(std::size_t monitor, std::uint32_t state) const { return first_bits_[monitor] + state; }

  void step(const Word* from, ir::LabelId label, Word* to, Rows& rows) {
    if (label >= rows.size() || rows[label] == nullptr) fetch_row(label, rows);
    const Row& row = *rows[label];
    const std::size_t size = words();
    for (std::size_t word = 0; word < size; ++word) to[word] = from[word] & row.staying[word];
    to[0] |= Word{1} << visit_bit;
    for (std::size_t word = 0; word < size; ++word) {
      for (Word moving = from[word] & row.moving[word]; moving != 0; moving &= moving - 1) {
        const auto bit = static_cast<std::uint32_t>(64 * word + std::countr_zero(moving));
        if (!row.failures.empty() && row.failures.contains(bit)) throw row.failures.at(bit);
        for (std::size_t i = 0; i < size; ++i) to[i] |= row.targets[bit * size + i];
      }
    }
  }

  /// Whether the label takes one bit to another. The visit bit leads to itself.
  bool leads(std::uint32_t from, const ir::Label& label, std::uint32_t to);
  /// The first bit of the mask that the label takes to `to`.
  std::optional<std::uint32_t> source_bit(const Word* mask, const ir::Label& label, std::uint32_t to);
  void note_reached(const Word* mask, std::vector<MonitorOutcome>& outcomes) const;
  /// The first violating state of the monitor in the mask.
  std::optional<std::uint32_t> violation(std::size_t monitor, const Word* mask) const;
  /// Whether the mask has a violating state of a monitor that still runs.
  bool violates(const Word* mask) const;
  /// Stops a monitor that has served. Not while threads step.
  void retire(std::size_t monitor);
  /// Takes the states of retired monitors out of a mask.
  void drop_retired(Word* mask) const;

 private:
  void fetch_row(ir::LabelId label, Rows& rows);
  Row make_row(const ir::Label& label) const;

  const std::vector<Monitor>& monitors_;
  const eval::LabelTable& labels_;
  /// For each monitor, and then the end of the last.
  std::vector<std::uint32_t> first_bits_;
  std::vector<Word> initial_;
  std::vector<Word> violating_;
  std::vector<Word> retired_;
  std::mutex mutex_;
  std::map<ir::LabelId, Row> rows_;
};

}  // namespace railcheck::search
