// Works out, once for a program, what stubborn sets need to know of its kernels.

#include <algorithm>
#include <bit>

#include "checker/eval/tabulator.hpp"
#include "checker/search/stubborn.hpp"

namespace railcheck::search {
namespace {

using eval::FieldId;
using eval::Kernel;
using eval::KernelId;
using eval::NodeId;

/// The analysis is quadratic in the kernels.
constexpr std::size_t max_reducible_kernels = 8192;
constexpr std::uint32_t max_effect_bits = 12;

void add_kernels(KernelSet& set, const KernelSet& more) {
  for (std::size_t word = 0; word < set.size(); ++word) set[word] |= more[word];
}

template <typename Test>
void keep_kernels(KernelSet& set, const Test& test) {
  for (std::size_t word = 0; word < set.size(); ++word) {
    for (eval::Word rest = set[word]; rest != 0; rest &= rest - 1) {
      if (!test(static_cast<KernelId>(64 * word + std::countr_zero(rest)))) set[word] &= ~(rest & (0 - rest));
    }
  }
}

class DependencyAnalysis {
 public:
  DependencyAnalysis(const eval::Program& program, const Goals& goals)
      : kernels_(program.kernels->all),
        circuit_(program.kernels->circuit),
        layout_(*program.layout),
        tabulator_(circuit_, layout_),
        none_((kernels_.size() + 63) / 64),
        readers_(layout_.fields().all.size(), none_),
        writers_(readers_),
        result_{program.stride(), goals.deadlock, {}, {}, {}, none_, none_} {
    for (KernelId id = 0; id < kernels_.size(); ++id) {
      const Kernel& kernel = kernels_[id];
      if (kernel.kind == Kernel::Kind::violation) {
        set_bit(result_.goals.data(), id);
      } else if (const auto& fault = program.system.rules[kernel.origin].fault) {
        if (std::count(goals.faults.begin(), goals.faults.end(), *fault) > 0) set_bit(result_.goals.data(), id);
      } else {
        set_bit(result_.ordinary.data(), id);
        for (const FieldId field : eval::fields_read(kernel, circuit_)) set_bit(readers_[field].data(), id);
        for (const eval::Update& update : kernel.updates) set_bit(writers_[update.field].data(), id);
      }
    }
  }

  Dependencies run() {
    for (KernelId id = 0; id < kernels_.size(); ++id) {
      source::stop_point();
      result_.conflicts.push_back(conflicts_of(id));
      result_.conditions_of.push_back(conditions_of(kernels_[id]));
    }
    return std::move(result_);
  }

 private:
  /// A table knows only the values that an open field has room for so far, so it proves nothing of later states.
  bool is_closed(eval::Support support) const {
    return std::none_of(support->begin(), support->end(),
                        [&](FieldId id) { return layout_.fields().all[id].is_open(); });
  }

  /// The kernel's condition on exactly these fields.
  const eval::Truth* truth_on(KernelId kernel, eval::Support support) {
    for (const NodeId condition : kernels_[kernel].conditions) {
      if (circuit_[condition].support == support && is_closed(support)) return tabulator_.truth(condition);
    }
    return nullptr;
  }

  bool exclude_each_other(KernelId left, KernelId right) {
    return std::any_of(kernels_[left].conditions.begin(), kernels_[left].conditions.end(), [&](NodeId condition) {
      const eval::Truth* theirs = truth_on(right, circuit_[condition].support);
      const eval::Truth* ours = theirs != nullptr ? tabulator_.truth(condition) : nullptr;
      return ours != nullptr && std::none_of(ours->possible.begin(), ours->possible.end(), [&](std::uint32_t index) {
               return std::binary_search(theirs->possible.begin(), theirs->possible.end(), index);
             });
    });
  }

  KernelSet conflicts_of(KernelId id) {
    KernelSet conflicts = none_;
    for (const FieldId field : eval::fields_read(kernels_[id], circuit_)) add_kernels(conflicts, writers_[field]);
    for (const eval::Update& update : kernels_[id].updates) {
      add_kernels(conflicts, readers_[update.field]);
      add_kernels(conflicts, writers_[update.field]);
    }
    keep_kernels(conflicts, [&](KernelId other) { return !exclude_each_other(id, other); });
    return conflicts;
  }

  std::vector<std::uint32_t> conditions_of(const Kernel& kernel) {
    std::vector<std::uint32_t> ids;
    std::optional<KernelSet> wide;
    for (const NodeId condition : kernel.conditions) {
      if (tabulator_.truth(condition) != nullptr) {
        ids.push_back(tabulated(condition));
        continue;
      }
      if (!wide) wide = none_;
      for (const FieldId field : *circuit_[condition].support) add_kernels(*wide, writers_[field]);
    }
    if (wide) {
      ids.push_back(static_cast<std::uint32_t>(result_.conditions.size()));
      result_.conditions.push_back({{}, {}, std::move(*wide)});
    }
    return ids;
  }

  std::uint32_t tabulated(NodeId node) {
    const auto [place, added] = condition_ids_.try_emplace(node, static_cast<std::uint32_t>(result_.conditions.size()));
    if (!added) return place->second;
    const eval::Support support = circuit_[node].support;
    Dependencies::Condition condition{layout_.runs(*support),
                                      std::vector<bool>(std::size_t{1} << layout_.bit_count(*support)), none_};
    for (const std::uint32_t index : tabulator_.truth(node)->possible) condition.holds[index] = true;
    for (const FieldId field : *support) add_kernels(condition.enablers, writers_[field]);
    if (support->size() == 1 && is_closed(support)) {
      keep_kernels(condition.enablers, [&](KernelId writer) { return can_enable(writer, support, condition.holds); });
    }
    result_.conditions.push_back(std::move(condition));
    return place->second;
  }

  /// Whether the kernel can take the one field of `support` from a code where `holds` is false to one where it is true.
  bool can_enable(KernelId kernel, eval::Support support, const std::vector<bool>& holds) {
    const FieldId field = support->front();
    const std::vector<eval::Update>& updates = kernels_[kernel].updates;
    const NodeId value =
        std::find_if(updates.begin(), updates.end(), [&](const auto& one) { return one.field == field; })->value;
    const bool is_constant = circuit_.is_constant(value);
    const bool is_local = circuit_[value].support == support && tabulator_.can_tabulate(value, max_effect_bits);
    if (is_local && !effects_.contains(value)) effects_[value] = tabulator_.values(value);
    const auto enables_from = [&](std::uint32_t code) {
      if (holds[code] || (!is_constant && !is_local)) return !holds[code];
      const auto result = is_constant ? circuit_[value].value : effects_[value][code];
      const auto next = result ? layout_.encode(field, *result) : std::nullopt;
      return next ? bool{holds[*next]} : result.has_value();
    };
    if (const eval::Truth* own = truth_on(kernel, support))
      return std::any_of(own->possible.begin(), own->possible.end(), enables_from);
    for (std::uint32_t code = 0; code < holds.size(); ++code) {
      if (enables_from(code)) return true;
    }
    return false;
  }

  const std::vector<Kernel>& kernels_;
  const eval::Circuit& circuit_;
  const eval::Layout& layout_;
  eval::Tabulator tabulator_;
  KernelSet none_;
  std::vector<KernelSet> readers_;
  std::vector<KernelSet> writers_;
  std::map<NodeId, std::uint32_t> condition_ids_;
  std::map<NodeId, std::vector<std::optional<ir::Value>>> effects_;
  Dependencies result_;
};

}  // namespace

bool can_reduce(const eval::Program& program, const Goals& goals) {
  const bool has_goal = goals.deadlock || !goals.faults.empty() || !goals.invariants.empty();
  if (!has_goal || goals.exhaustive || goals.graph || !goals.monitors.empty()) return false;
  return program.kernels && program.kernel_count() <= max_reducible_kernels && !program.code.may_interpret;
}

Dependencies analyse_dependencies(const eval::Program& program, const Goals& goals) {
  return DependencyAnalysis(program, goals).run();
}

}  // namespace railcheck::search
