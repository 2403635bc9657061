#include "frontend/fsp/transfer.hpp"

#include <algorithm>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::fsp {
namespace {

template <typename Item>
void sort_unique(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

ir::Expr nat_lookup(ir::Table table, const ir::Expr& key) {
  return ir::lookup(std::make_shared<const ir::Table>(std::move(table)), key, ir::nat_sort());
}

}  // namespace

Stepper::Stepper(MachinePtr machine, ir::SlotId slot, ir::SummandId first_summand)
    : machine_(std::move(machine)),
      slot_(ir::read_slot(slot, ir::nat_sort())),
      first_summand_(first_summand),
      arrows_(machine_->actions.size()),
      written_(machine_->actions.size()) {
  std::map<std::pair<LocalAction, const Node*>, std::size_t> numbers;
  const auto origin_of = [&](const Machine::Edge& edge) {
    const auto [entry, is_new] = numbers.try_emplace({edge.action, edge.site}, origins_.size());
    if (is_new) origins_.push_back({edge.action, edge.site, {}});
    return entry->second;
  };
  for (LocalState state = 0; state < machine_->states.size(); ++state) {
    source::stop_point();
    for (const Machine::Edge& edge : machine_->states[state].edges) {
      written_[edge.action] = true;
      Arrow& arrow = arrows_[edge.action].emplace_back(Arrow{state, {edge.target, {}}});
      if (!edge.site) continue;
      const std::size_t origin = origin_of(edge);
      arrow.target.summand = first_summand + static_cast<ir::SummandId>(origin);
      std::vector<LocalState>& sources = origins_[origin].sources;
      if (sources.empty() || sources.back() != state) sources.push_back(state);
    }
  }
  for (const Machine::Edge& edge : machine_->unreachable_edges) {
    written_[edge.action] = true;
    if (edge.site) origin_of(edge);
  }
}

ir::Expr Stepper::is_among(const std::vector<LocalState>& states) const {
  if (states.empty()) return ir::boolean(false);
  if (states.size() == machine_->states.size()) return ir::boolean(true);
  if (states.size() == 1) return ir::equality(slot_, ir::constant(states[0], ir::nat_sort()));
  auto table = std::make_shared<ir::Table>();
  for (const LocalState state : states) table->entries.emplace_back(state, 1);
  return ir::lookup(std::move(table), slot_, ir::bool_sort());
}

/// A branch that tests for the sources of the arrows, and moves nothing.
Branch Stepper::test(const std::vector<Arrow>& arrows) const {
  Branch branch;
  std::vector<LocalState> sources;
  for (const Arrow& arrow : arrows) {
    sources.push_back(arrow.source);
    if (arrow.target.summand) branch.summands.push_back(*arrow.target.summand);
  }
  sort_unique(sources);
  sort_unique(branch.summands);
  branch.guard = is_among(sources);
  return branch;
}

void Stepper::add_branches(Choices& choices) const {
  std::vector<std::vector<Arrow>> columns;
  for (auto& [source, targets] : choices.rows) {
    if (targets.size() > 1) {
      std::set<LocalState> seen;
      std::erase_if(targets, [&](const Choices::Target& target) { return !seen.insert(target.state).second; });
    }
    columns.resize(std::max(columns.size(), targets.size()));
    for (std::size_t i = 0; i < targets.size(); ++i) columns[i].push_back({source, targets[i]});
  }
  for (const std::vector<Arrow>& column : columns) {
    Branch& branch = choices.branches.emplace_back(test(column));
    ir::Table table;
    bool stays = true;
    bool is_constant = true;
    for (const Arrow& arrow : column) {
      table.entries.emplace_back(arrow.source, arrow.target.state);
      stays = stays && arrow.target.state == arrow.source;
      is_constant = is_constant && arrow.target.state == column[0].target.state;
    }
    if (stays) continue;
    branch.target =
        is_constant ? ir::constant(column[0].target.state, ir::nat_sort()) : nat_lookup(std::move(table), slot_);
  }
}

const Transfer& Stepper::transfer(const std::vector<LocalAction>& actions) {
  const auto [entry, is_new] = transfers_.try_emplace(actions);
  Transfer& transfer = entry->second;
  if (!is_new) return transfer;
  source::stop_point();
  std::vector<Arrow> all;
  std::vector<Arrow> failing;
  for (const LocalAction action : actions) all.insert(all.end(), arrows_[action].begin(), arrows_[action].end());
  for (const Arrow& arrow : all) {
    if (arrow.target.state == error_target) {
      failing.push_back(arrow);
    } else {
      transfer.safe.rows[arrow.source].push_back(arrow.target);
    }
  }
  transfer.enabled = test(all);
  if (transfer.enabled.summands.size() > 1 || machine_->is_property) {
    for (const ir::SummandId id : transfer.enabled.summands) origins_[id - first_summand_].shares_a_rule = true;
  }
  transfer.failing = test(failing);
  add_branches(transfer.safe);
  std::erase_if(failing, [&](const Arrow& arrow) { return transfer.safe.rows.contains(arrow.source); });
  transfer.only_failing = test(failing).guard;
  if (machine_->is_property) {
    transfer.tolerant.rows = transfer.safe.rows;
    for (const Arrow& arrow : failing) transfer.tolerant.rows[arrow.source] = {{arrow.source, {}}};
    add_branches(transfer.tolerant);
  }
  return transfer;
}

Branch Stepper::selecting_branch(const Choices& choices) const {
  Branch branch;
  ir::Table degree;
  ir::Table first;
  ir::Table targets;
  for (const auto& [source, row] : choices.rows) {
    degree.entries.emplace_back(source, row.size());
    first.entries.emplace_back(source, targets.entries.size());
    for (const Choices::Target& target : row) {
      targets.entries.emplace_back(targets.entries.size(), target.state);
      if (target.summand) branch.summands.push_back(*target.summand);
    }
  }
  sort_unique(branch.summands);
  branch.variable = ir::fresh_variable("choice", ir::nat_sort());
  const ir::Expr choice = ir::read_variable(*branch.variable);
  branch.guard = ir::make(ir::Op::less, ir::bool_sort(), {choice, nat_lookup(std::move(degree), slot_)});
  branch.target = nat_lookup(std::move(targets),
                             ir::make(ir::Op::add, ir::nat_sort(), {nat_lookup(std::move(first), slot_), choice}));
  return branch;
}

}  // namespace railcheck::fsp
