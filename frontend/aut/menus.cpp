#include "frontend/aut/menus.hpp"

#include <algorithm>
#include <unordered_map>

#include "frontend/source/stop.hpp"

namespace railcheck::aut {
namespace {

/// The engine indexes rules by slots of up to this size. Past it menus share numbers, and the old guard still decides.
constexpr std::uint32_t max_menus = 1U << 16U;

/// Each rule splits the groups of states that so far enable the same rules.
std::unordered_map<std::uint32_t, std::uint32_t> group_by_rules(
    const std::vector<std::vector<std::uint32_t>>& sources) {
  std::unordered_map<std::uint32_t, std::uint32_t> group_of;
  std::vector<std::uint32_t> split_off{0};
  for (const auto& states : sources) {
    source::stop_point();
    const std::size_t first_new = split_off.size();
    for (const std::uint32_t state : states) {
      std::uint32_t& group = group_of[state];
      if (split_off[group] < first_new) {
        split_off[group] = static_cast<std::uint32_t>(split_off.size());
        split_off.push_back(0);
      }
      group = split_off[group];
    }
  }
  return group_of;
}

/// `target` is a constant or a lookup. A table for each rule stays small, where one for all would be compiled for each.
ir::Expr menu_after(const ir::Expr& target, const ir::Table& menus) {
  if (target->op == ir::Op::constant) return ir::constant(menus.at(target->value), ir::nat_sort());
  const auto table = std::make_shared<ir::Table>(ir::Table{target->table->entries, 0});
  for (auto& [key, value] : table->entries) value = menus.at(value);
  return ir::lookup(table, target->operands[0], ir::nat_sort());
}

}  // namespace

void add_menus(ir::System& system, const std::vector<std::vector<std::uint32_t>>& sources) {
  auto menu_of = group_by_rules(sources);
  ir::Table menus;
  for (const auto& [state, group] : menu_of) menus.entries.emplace_back(state, group);
  std::sort(menus.entries.begin(), menus.entries.end());
  // Menu 0 is for the states without transitions.
  std::unordered_map<ir::Value, std::uint32_t> numbers;
  for (auto& [state, menu] : menus.entries) {
    menu = menu_of[state] = 1 + numbers.try_emplace(menu, numbers.size()).first->second % (max_menus - 1);
  }
  const bool exact = numbers.size() < max_menus;
  const auto slot = static_cast<ir::SlotId>(system.slots.size());
  system.slots.push_back(
      {"menu", ir::nat_sort(), menus.at(system.slots[0].initial), 0, exact ? numbers.size() + 1 : max_menus});

  for (std::size_t index = 0; index < sources.size(); ++index) {
    source::stop_point();
    const auto offering = std::make_shared<ir::Table>();
    auto& entries = offering->entries;
    for (const std::uint32_t state : sources[index]) entries.emplace_back(menu_of[state], 1);
    std::sort(entries.begin(), entries.end());
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    entries.shrink_to_fit();
    ir::Rule& rule = system.rules[index];
    const ir::Expr offered = ir::lookup(offering, ir::read_slot(slot, ir::nat_sort()), ir::bool_sort());
    rule.guard = exact && rule.variables.empty() ? offered : ir::conjunction({offered, rule.guard});
    if (!rule.fault) rule.assignments.push_back({slot, menu_after(rule.assignments[0].value, menus)});
  }
}

}  // namespace railcheck::aut
