#include "checker/search/stubborn.hpp"

#include <algorithm>
#include <bit>

namespace railcheck::search {
namespace {

using eval::Word;

/// Trying more enabled kernels as the seed seldom finds a smaller set.
constexpr std::size_t max_seeds = 4;
constexpr int weight_of_enabled = 16;

}  // namespace

Reducer::Reducer(const Dependencies& dependencies)
    : dependencies_(dependencies), enabled_(dependencies.ordinary.size()), seed_(enabled_), todo_(enabled_) {
  for (const KernelSet& conflicts : dependencies.conflicts) {
    int count = 0;
    for (const Word word : conflicts) count += std::popcount(word);
    conflict_counts_.push_back(count);
  }
}

const KernelSet& Reducer::cheapest_enablers(const Word* state, std::size_t kernel, const KernelSet& set) const {
  const KernelSet* cheapest = nullptr;
  int least_cost = INT32_MAX;
  for (const std::uint32_t id : dependencies_.conditions_of[kernel]) {
    const Dependencies::Condition& condition = dependencies_.conditions[id];
    // The wide parts are known to be false only if all the others hold.
    if (condition.holds.empty() ? cheapest != nullptr : condition.holds[eval::read_runs(condition.index, state)])
      continue;
    int cost = 0;
    for (std::size_t word = 0; word < set.size(); ++word) {
      const Word fresh = condition.enablers[word] & ~set[word];
      if (fresh != 0) cost += std::popcount(fresh) + weight_of_enabled * std::popcount(fresh & enabled_[word]);
    }
    if (cost < least_cost) cheapest = &condition.enablers;
    least_cost = std::min(cost, least_cost);
    if (cost == 0) break;
  }
  // With no false condition it is a goal that is met here, and needs nothing more.
  return cheapest != nullptr ? *cheapest : set;
}

std::size_t Reducer::close(const Word* state, KernelSet& set, const KernelSet& added, std::size_t limit) {
  std::size_t count = 0;
  const auto include = [&](const KernelSet& more) {
    for (std::size_t word = 0; word < set.size(); ++word) {
      const Word fresh = more[word] & ~set[word];
      if ((fresh & enabled_[word]) != 0) count += static_cast<std::size_t>(std::popcount(fresh & enabled_[word]));
      todo_[word] |= fresh;
      set[word] |= fresh;
    }
  };
  std::fill(todo_.begin(), todo_.end(), 0);
  include(added);
  for (std::size_t word = 0; word < todo_.size() && count < limit;) {
    if (todo_[word] == 0) {
      ++word;
      continue;
    }
    const std::size_t kernel = 64 * word + static_cast<std::size_t>(std::countr_zero(todo_[word]));
    todo_[word] &= todo_[word] - 1;
    work_ += 1 + set.size() / 4;
    include(has_bit(enabled_.data(), kernel) ? dependencies_.conflicts[kernel] : cheapest_enablers(state, kernel, set));
    word = 0;
  }
  return count;
}

std::size_t Reducer::reduce(const Word* state, std::span<Word> records) {
  const std::size_t stride = dependencies_.stride;
  const auto kernel_at = [&](std::size_t at) {
    return std::size_t{static_cast<eval::KernelId>(records[at + stride - 1])};
  };
  std::fill(enabled_.begin(), enabled_.end(), 0);
  seeds_.clear();
  for (std::size_t at = 0; at < records.size(); at += stride) {
    const std::size_t kernel = kernel_at(at);
    if (kernel >= dependencies_.conflicts.size()) return records.size();  // The interpreter made these.
    if (!has_bit(dependencies_.ordinary.data(), kernel)) continue;
    set_bit(enabled_.data(), kernel);
    seeds_.emplace_back(conflict_counts_[kernel], kernel);
  }
  const std::size_t enabled_count = seeds_.size();
  if (enabled_count < 2) return records.size();
  base_.assign(enabled_.size(), 0);
  std::size_t best_count = close(state, base_, dependencies_.goals, enabled_count);
  best_ = base_;
  if (best_count == 0 && dependencies_.keeps_deadlocks) {
    best_count = enabled_count;
    std::sort(seeds_.begin(), seeds_.end());
    for (std::size_t i = 0; i < std::min(enabled_count, max_seeds) && best_count > 1; ++i) {
      const std::size_t kernel = seeds_[i].second;
      trial_ = base_;
      set_bit(seed_.data(), kernel);
      if (const std::size_t count = close(state, trial_, seed_, best_count); count < best_count) {
        best_count = count;
        best_.swap(trial_);
      }
      seed_[kernel / 64] = 0;
    }
  }
  if (best_count >= enabled_count) return records.size();
  has_reduced_ = true;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < records.size(); at += stride) {
    if (has_bit(enabled_.data(), kernel_at(at)) && !has_bit(best_.data(), kernel_at(at))) continue;
    if (kept != at) std::copy_n(&records[at], stride, &records[kept]);
    kept += stride;
  }
  return kept;
}

}  // namespace railcheck::search
