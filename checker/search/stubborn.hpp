#pragma once

#include "checker/eval/program.hpp"
#include "checker/search/bits.hpp"
#include "checker/search/search.hpp"
#include "checker/store/thread_vector.hpp"

/// Partial-order reduction with stubborn sets (Valmari, "A Stubborn Attack on State Explosion"), on guards as in
/// Laarman, Pater, van de Pol and Weber, "Guard-Based Partial-Order Reduction".
///
/// Each set also holds what could enable a fault or break an invariant (Schmidt, "Stubborn Sets for Standard
/// Properties"). Every run to a goal then has a reordering of the same length among the reduced runs, so no cycle
/// proviso is needed and shortest traces stay shortest.
namespace railcheck::search {

/// One bit for each kernel.
using KernelSet = store::ThreadVector<eval::Word>;

/// How the kernels of a program bear on each other.
struct Dependencies {
  /// A part of a guard, and the kernels that can make it true.
  struct Condition {
    std::vector<eval::BitRun> index;
    /// By index. Empty for the parts that are too wide for a table, which stand together as a kernel's last condition.
    std::vector<bool> holds;
    KernelSet enablers;
  };

  std::size_t stride = 0;
  bool keeps_deadlocks = false;
  std::vector<Condition> conditions;
  std::vector<std::vector<std::uint32_t>> conditions_of;
  /// For each kernel, those that can be enabled with it and may not commute with it.
  std::vector<KernelSet> conflicts;
  /// The steps that do not lead to ERROR.
  KernelSet ordinary;
  /// The faults that are looked for, and the invariants.
  KernelSet goals;
};

/// Whether reduction keeps all that the goals ask for. It must also not skip a state in which evaluation fails.
bool can_reduce(const eval::Program& program, const Goals& goals);
Dependencies analyse_dependencies(const eval::Program& program, const Goals& goals);

/// Picks a stubborn set for each state, for one thread. The choice depends on the state alone.
class Reducer {
 public:
  explicit Reducer(const Dependencies& dependencies);

  /// Moves the records of the set's kernels to the front, and tells how many words they are.
  std::size_t reduce(const eval::Word* state, std::span<eval::Word> records);
  /// In kernels looked at.
  std::uint64_t work() const { return work_; }
  bool has_reduced() const { return has_reduced_; }

 private:
  /// Closes `set` over what `added` brings. Gives its enabled kernels' count, or stops once that reaches `limit`.
  std::size_t close(const eval::Word* state, KernelSet& set, const KernelSet& added, std::size_t limit);
  const KernelSet& cheapest_enablers(const eval::Word* state, std::size_t kernel, const KernelSet& set) const;

  const Dependencies& dependencies_;
  KernelSet enabled_, base_, trial_, best_, seed_, todo_;
  std::vector<int> conflict_counts_;
  /// The enabled kernels, each after its conflict count: those with few conflicts are tried first.
  store::ThreadVector<std::pair<int, std::size_t>> seeds_;
  std::uint64_t work_ = 0;
  bool has_reduced_ = false;
};

}  // namespace railcheck::search
