#include "checker/search/levels.hpp"

#include <algorithm>
#include <stdexcept>

#include "checker/eval/expander.hpp"
#include "checker/search/write_sieve.hpp"

namespace railcheck::search {
namespace {

/// The end of a path that is being traced back.
struct LooseEnd {
  std::size_t path;
  std::vector<Word> packed;
  std::uint32_t bit;
};

class PredecessorScout {
 public:
  PredecessorScout(const eval::Program& program, const store::StateStore& states, const Levels& levels,
                   MonitorSet& monitors, const WriteSieve& sieve)
      : program_(program),
        states_(states),
        levels_(levels),
        monitors_(monitors),
        sieve_(sieve),
        expander_(program),
        tree_(states.tree_size()) {}

  /// For each loose end, the least predecessor so far.
  std::vector<std::optional<Waypoint>> best;

  void visit(std::size_t position, const std::vector<LooseEnd>& ends) {
    states_.load(levels_.entries[position], tree_.data());
    const auto is_near = [&](const LooseEnd& end) { return sieve_.may_lead(tree_.data(), end.packed.data()); };
    if ((tree_[0] & program_.layout->error_bit()) != 0 || std::none_of(ends.begin(), ends.end(), is_near)) return;
    expander_.keep_records(0);
    expander_.expand(tree_.data());
    const std::span<const Word> records = expander_.records();
    const std::size_t stride = program_.stride();
    for (std::size_t end = 0; end < ends.size(); ++end) {
      const std::vector<Word>& packed = ends[end].packed;
      for (std::size_t at = 0; at < records.size(); at += stride) {
        if (records[at] != packed[0] || !std::equal(packed.begin(), packed.end(), &records[at])) continue;
        const auto bit = source_bit(position, eval::Program::label_of(records[at + stride - 1]), ends[end].bit);
        if (bit) offer(end, {program_.layout->unpack(tree_.data()), *bit});
      }
    }
  }

  void offer(std::size_t end, Waypoint candidate) {
    if (!best[end] || comes_before(candidate, *best[end])) best[end] = std::move(candidate);
  }

 private:
  std::optional<std::uint32_t> source_bit(std::size_t position, ir::LabelId label, std::uint32_t target) const {
    if (monitors_.empty()) return MonitorSet::visit_bit;
    return monitors_.source_bit(&levels_.masks[position * monitors_.words()], program_.labels[label], target);
  }

  const eval::Program& program_;
  const store::StateStore& states_;
  const Levels& levels_;
  MonitorSet& monitors_;
  const WriteSieve& sieve_;
  eval::Expander expander_;
  std::vector<Word> tree_;
};

}  // namespace

std::size_t parallel_level_size(const eval::Program& program) {
  if (!program.kernels) return SIZE_MAX;
  return program.code.may_interpret ? 16 : 128;
}

std::vector<std::vector<Waypoint>> retrace(Setting& setting, const eval::Program& program,
                                           const store::StateStore& states, const Levels& levels, MonitorSet& monitors,
                                           const std::vector<Sighting>& sightings) {
  std::vector<std::vector<Waypoint>> paths;
  std::uint64_t depth = 0;
  for (const Sighting& sighting : sightings) {
    paths.push_back({sighting.at});
    depth = std::max(depth, sighting.depth);
  }
  const WriteSieve sieve(program);
  std::vector<std::optional<PredecessorScout>> scouts(setting.workers.count());
  while (depth-- > 0) {
    std::vector<LooseEnd> ends;
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (sightings[i].depth <= depth) continue;
      ends.push_back({i, std::vector<Word>(program.layout->words()), paths[i].back().bit});
      program.layout->pack(paths[i].back().state, ends.back().packed.data());
    }
    const std::size_t begin = levels.starts[depth];
    const std::size_t size = levels.starts[depth + 1] - begin;
    const unsigned count = size < parallel_level_size(program) ? 1 : setting.workers.count();
    const auto scan = [&](unsigned worker) {
      const source::StopShield shield;
      if (!scouts[worker]) scouts[worker].emplace(program, states, levels, monitors, sieve);
      scouts[worker]->best.assign(ends.size(), std::nullopt);
      constexpr std::size_t ahead = 16;
      const std::size_t end = begin + size * (worker + 1) / count;
      for (std::size_t position = begin + size * worker / count; position < end; ++position) {
        if (position + ahead < end) states.prefetch(levels.entries[position + ahead]);
        scouts[worker]->visit(position, ends);
      }
    };
    count == 1 ? scan(0) : setting.workers.run(scan);
    for (std::size_t end = 0; end < ends.size(); ++end) {
      for (unsigned worker = 1; worker < count; ++worker) {
        if (scouts[worker]->best[end]) scouts[0]->offer(end, *scouts[worker]->best[end]);
      }
      if (!scouts[0]->best[end]) throw std::logic_error("a state of the search has no predecessor");
      paths[ends[end].path].push_back(*scouts[0]->best[end]);
    }
  }
  for (std::vector<Waypoint>& path : paths) std::reverse(path.begin(), path.end());
  return paths;
}

}  // namespace railcheck::search
