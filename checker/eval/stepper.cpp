#include "checker/eval/stepper.hpp"

#include <algorithm>

namespace railcheck::eval {
namespace {

/// A rule that starts in more places than this is tried everywhere, which keeps the index small.
constexpr std::size_t max_indexed_locations = 16;

struct Start {
  ir::SlotId slot;
  std::vector<ir::Value> locations;
};

/// Nothing unless the condition says where a component is.
std::optional<Start> as_start(const ir::System& system, const ir::ExprNode& condition) {
  if (condition.operands.empty() || condition.operands[0]->op != ir::Op::slot) return std::nullopt;
  Start start{condition.operands[0]->index, {}};
  if (!system.slots[start.slot].size) return std::nullopt;
  if (condition.op == ir::Op::equal && condition.operands[1]->op == ir::Op::constant) {
    start.locations.push_back(condition.operands[1]->value);
    return start;
  }
  if (condition.op != ir::Op::lookup || condition.table->otherwise != 0 ||
      condition.table->entries.size() > max_indexed_locations) {
    return std::nullopt;
  }
  for (const auto& entry : condition.table->entries) start.locations.push_back(entry.first);
  return start;
}

/// That of the rule's largest component.
std::optional<Start> start_of(const ir::System& system, const ir::Rule& rule) {
  std::optional<Start> best;
  for (const ir::Expr& conjunct : ir::conjuncts(rule.guard)) {
    std::optional<Start> start = as_start(system, *conjunct);
    // What comes before a false conjunct is evaluated, and so must not be skipped if it could fail.
    if (!start && (conjunct->op != ir::Op::lookup || conjunct->operands[0]->op != ir::Op::slot)) break;
    if (start && (!best || system.slots[start->slot].size > system.slots[best->slot].size)) best = std::move(start);
  }
  return best;
}

}  // namespace

Stepper::Stepper(const ir::System& system) : system_(system) {
  for (ir::RuleId id = 0; id < system.rules.size(); ++id) {
    if (const std::optional<Start> start = start_of(system, system.rules[id])) {
      for (const ir::Value location : start->locations) rules_at_[start->slot][location].push_back(id);
    } else {
      rules_anywhere_.push_back(id);
    }
  }
}

std::vector<Step> Stepper::successors(const ir::State& state) const {
  if (state.error) return {};
  std::vector<ir::RuleId> rules = rules_anywhere_;
  for (const auto& [slot, by_location] : rules_at_) {
    const auto here = by_location.find(state.values[slot]);
    if (here != by_location.end()) rules.insert(rules.end(), here->second.begin(), here->second.end());
  }
  std::sort(rules.begin(), rules.end());
  std::vector<Step> steps;
  for (const ir::RuleId rule : rules) append_steps(system_, rule, state, steps);
  return steps;
}

bool Stepper::extend(Trace& trace, const std::function<bool(const Step&)>& is_wanted) const {
  std::vector<Step> steps = successors(state_after(system_, trace, trace.steps.size()));
  const auto step = std::find_if(steps.begin(), steps.end(), is_wanted);
  if (step == steps.end()) return false;
  trace.steps.push_back(std::move(*step));
  return true;
}

}  // namespace railcheck::eval
