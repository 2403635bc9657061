#include "checker/eval/filters.hpp"

#include <algorithm>

#include "checker/eval/windows.hpp"

namespace railcheck::eval {
namespace {

/// Tables up to this size are joined. Larger ones would push each other out of the first-level cache.
constexpr std::uint32_t joined_filter_bits = 9;

struct Sieve {
  std::vector<FieldId> fields;
  std::vector<Word> masks;
};

std::vector<FieldId> union_of(const std::vector<FieldId>& left, const std::vector<FieldId>& right) {
  std::vector<FieldId> both;
  std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
  return both;
}

/// Where the fields of `inner` lie in an index over `outer`.
std::vector<BitRun> projection(const std::vector<FieldId>& outer, const std::vector<FieldId>& inner,
                               const Layout& layout) {
  std::vector<BitRun> runs;
  std::uint32_t shift = 0;
  for (const FieldId field : outer) {
    if (std::binary_search(inner.begin(), inner.end(), field)) runs.push_back({0, shift, layout.place(field).bits});
    shift += layout.place(field).bits;
  }
  return runs;
}

Sieve joined(const Sieve& left, const Sieve& right, const Layout& layout) {
  Sieve both{union_of(left.fields, right.fields), {}};
  const std::vector<BitRun> to_left = projection(both.fields, left.fields, layout);
  const std::vector<BitRun> to_right = projection(both.fields, right.fields, layout);
  both.masks.resize(std::size_t{1} << layout.bit_count(both.fields));
  for (Word index = 0; index < both.masks.size(); ++index) {
    both.masks[index] = left.masks[read_runs(to_left, &index)] & right.masks[read_runs(to_right, &index)];
  }
  return both;
}

/// Puts the sieve into the one that it enlarges least.
void absorb(Sieve sieve, std::vector<Sieve>& sieves, const Layout& layout) {
  Sieve* best = nullptr;
  std::uint32_t least_growth = UINT32_MAX;
  for (Sieve& candidate : sieves) {
    const std::uint32_t bits = layout.bit_count(union_of(candidate.fields, sieve.fields));
    const std::uint32_t growth = bits - layout.bit_count(candidate.fields);
    if ((growth == 0 || bits <= joined_filter_bits) && growth <= least_growth) {
      best = &candidate;
      least_growth = growth;
    }
  }
  if (best == nullptr) {
    sieves.push_back(std::move(sieve));
  } else {
    *best = joined(*best, sieve, layout);
  }
}

struct Constraint {
  Word kernel_bit;
  const Truth* truth;
};

Sieve sieve_for(const std::vector<FieldId>& fields, const std::vector<Constraint>& constraints, const Layout& layout) {
  Word constrained = 0;
  for (const Constraint& constraint : constraints) constrained |= constraint.kernel_bit;
  Sieve sieve{fields, std::vector<Word>(std::size_t{1} << layout.bit_count(fields), ~constrained)};
  for (const Constraint& constraint : constraints) {
    for (const std::uint32_t index : constraint.truth->possible) sieve.masks[index] |= constraint.kernel_bit;
  }
  return sieve;
}

}  // namespace

Group build_group(const Kernels& kernels, KernelId first, const Layout& layout, Tabulator& tabulator,
                  std::vector<std::vector<NodeId>>& residual) {
  Group group{first};
  const std::size_t count = std::min(group_size, kernels.all.size() - first);
  const Support located = add_window(group, {&kernels.all[first], count}, kernels.circuit, layout, tabulator);
  std::map<std::vector<FieldId>, std::vector<Constraint>> by_fields;
  for (KernelId id = first; id < first + count; ++id) {
    const Word bit = Word{1} << (id - first);
    group.members |= bit;
    for (const NodeId condition : kernels.all[id].conditions) {
      if (kernels.circuit[condition].support == located) continue;
      const Truth* truth = tabulator.truth(condition);
      std::vector<Constraint>* constraints =
          truth != nullptr ? &by_fields[*kernels.circuit[condition].support] : nullptr;
      // A sieve holds one condition of each kernel.
      const bool fits = constraints != nullptr && (constraints->empty() || constraints->back().kernel_bit != bit);
      if (fits) constraints->push_back({bit, truth});
      if (!fits || truth->doubtful) residual[id].push_back(condition);
    }
  }
  // Those over several fields first, so that the single fields can join them for nothing.
  std::vector<Sieve> sieves;
  for (const bool single : {false, true}) {
    for (const auto& [fields, constraints] : by_fields) {
      if ((fields.size() <= 1) == single) absorb(sieve_for(fields, constraints, layout), sieves, layout);
    }
  }
  for (Sieve& sieve : sieves) group.filters.push_back({layout.runs(sieve.fields), std::move(sieve.masks)});
  return group;
}

}  // namespace railcheck::eval
