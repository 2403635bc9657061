// FORCE (Aloul, Markov and Sakallah, "FORCE: A Fast and Easy-To-Implement Variable-Ordering Heuristic"): each field
// moves to the mean of the centres of the kernels that use it, again and again.

#include "checker/eval/field_order.hpp"

#include <algorithm>
#include <numeric>

namespace railcheck::eval {
namespace {

constexpr int force_rounds = 40;

std::set<std::vector<FieldId>> fields_used_together(const Kernels& kernels) {
  std::set<std::vector<FieldId>> groups;
  for (const Kernel& kernel : kernels.all) {
    std::set<FieldId> used = fields_read(kernel, kernels.circuit);
    for (const Update& update : kernel.updates) used.insert(update.field);
    if (kernel.kind != Kernel::Kind::violation && used.size() > 1) groups.emplace(used.begin(), used.end());
  }
  return groups;
}

}  // namespace

std::vector<FieldId> order_fields(const Kernels& kernels) {
  const std::set<std::vector<FieldId>> groups = fields_used_together(kernels);
  const std::size_t count = kernels.circuit.fields().all.size();
  std::vector<FieldId> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> position(count);
  for (int round = 0; round < force_rounds; ++round) {
    for (std::size_t i = 0; i < count; ++i) position[order[i]] = static_cast<double>(i);
    std::vector<double> pull(count), weight(count);
    for (const std::vector<FieldId>& group : groups) {
      // A kernel that uses few fields says more about each of them.
      const double share = 1.0 / static_cast<double>(group.size());
      double centre = 0;
      for (const FieldId field : group) centre += share * position[field];
      for (const FieldId field : group) {
        pull[field] += share * centre;
        weight[field] += share;
      }
    }
    for (FieldId field = 0; field < count; ++field) {
      if (weight[field] > 0) position[field] = pull[field] / weight[field];
    }
    const std::vector<FieldId> before = order;
    std::stable_sort(order.begin(), order.end(),
                     [&](FieldId left, FieldId right) { return position[left] < position[right]; });
    if (order == before) break;
  }
  return order;
}

}  // namespace railcheck::eval
