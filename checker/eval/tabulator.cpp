#include "checker/eval/tabulator.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::eval {
namespace {

constexpr std::uint32_t max_condition_bits = 10;
/// A control location is worth a larger table, since it alone rules out nearly all kernels.
constexpr std::uint32_t max_location_bits = 16;
constexpr std::uint32_t max_counted_cost = 500;

}  // namespace

bool Tabulator::can_tabulate(NodeId id, std::uint32_t max_bits) const {
  const Node& node = circuit_[id];
  return !node.has_opaque && !node.has_dictionary && budget_ > 0 && layout_.bit_count(*node.support) <= max_bits;
}

std::vector<std::optional<ir::Value>> Tabulator::values(NodeId id) {
  source::stop_point();
  const std::vector<FieldId>& fields = *circuit_[id].support;
  std::vector<std::optional<ir::Value>> table(std::size_t{1} << layout_.bit_count(fields));
  budget_ -= std::ssize(table) * std::min(circuit_[id].cost, max_counted_cost);
  for (std::size_t index = 0; index < table.size(); ++index) {
    std::size_t rest = index;
    const bool is_valid = std::all_of(fields.begin(), fields.end(), [&](FieldId field) {
      const Word code = rest & ((Word{1} << layout_.place(field).bits) - 1);
      rest >>= layout_.place(field).bits;
      if (code >= layout_.code_count(field)) return false;
      evaluator_.set_field(field, layout_.decode(field, code));
      return true;
    });
    evaluator_.forget();
    if (is_valid) table[index] = evaluator_.evaluate(id);
  }
  return table;
}

std::optional<Truth> Tabulator::sparse_truth(NodeId condition) const {
  const Node& node = circuit_[condition];
  if (node.operands.empty() || circuit_[node.operands[0]].gate != Gate::field) return std::nullopt;
  const auto field = static_cast<FieldId>(circuit_[node.operands[0]].value);
  if (node.has_dictionary) return std::nullopt;
  Truth truth;
  const auto allow = [&](ir::Value value) {
    if (const auto code = layout_.encode(field, value)) truth.possible.push_back(static_cast<std::uint32_t>(*code));
  };
  if (node.gate == Gate::equal && circuit_.is_constant(node.operands[1])) {
    allow(circuit_[node.operands[1]].value);
  } else if (node.gate == Gate::lookup && node.table->otherwise == 0) {
    for (const auto& [key, holds] : node.table->entries) {
      if (holds != 0) allow(key);
    }
    std::sort(truth.possible.begin(), truth.possible.end());
  } else {
    return std::nullopt;
  }
  return truth;
}

const Truth* Tabulator::truth(NodeId condition) {
  const auto [place, added] = truths_.try_emplace(condition);
  std::optional<Truth>& truth = place->second;
  const Support support = circuit_[condition].support;
  if (added && layout_.bit_count(*support) <= max_location_bits) truth = sparse_truth(condition);
  const bool is_location = support->size() == 1 && !circuit_.fields().all[support->front()].is_open();
  if (added && !truth && can_tabulate(condition, is_location ? max_location_bits : max_condition_bits)) {
    truth.emplace();
    const auto table = values(condition);
    for (std::uint32_t index = 0; index < table.size(); ++index) {
      if (table[index].value_or(0) != 0) truth->possible.push_back(index);
      truth->doubtful |= table[index] == bailed;
    }
  }
  return truth ? &*truth : nullptr;
}

}  // namespace railcheck::eval
