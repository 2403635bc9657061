#include "checker/logic/mu/variables.hpp"

#include <algorithm>
#include <iterator>

namespace railcheck::logic::mu {

void add_all(VariableSet& set, const VariableSet& more) {
  if (more.empty()) return;
  VariableSet both;
  std::ranges::set_union(set, more, std::back_inserter(both));
  set = std::move(both);
}

void remove_all(VariableSet& set, std::span<const ir::Variable> variables) {
  for (const ir::Variable& variable : variables) std::erase(set, variable.id);
}

bool contains(const VariableSet& set, std::uint32_t variable) { return std::ranges::binary_search(set, variable); }

bool contains_any(const VariableSet& set, std::span<const ir::Variable> variables) {
  return std::ranges::any_of(variables, [&](const ir::Variable& variable) { return contains(set, variable.id); });
}

VariableSet free_variables(const ir::ActionFormula& formula) {
  VariableSet set = formula.value ? formula.value->free_variables : VariableSet{};
  for (const ir::ActionTerm& action : formula.actions) {
    for (const ir::Expr& argument : action.arguments) add_all(set, argument->free_variables);
  }
  for (const ir::Expr& hole : formula.holes) add_all(set, hole->free_variables);
  for (const ir::ActionFormula& operand : formula.operands) add_all(set, free_variables(operand));
  remove_all(set, formula.bound);
  return set;
}

VariableSet free_variables(const ir::RegularFormula& formula) {
  VariableSet set = free_variables(formula.step);
  for (const ir::RegularFormula& operand : formula.operands) add_all(set, free_variables(operand));
  return set;
}

const References::Summary& References::of(const ir::StateFormula& formula) {
  using Kind = ir::StateFormula::Kind;
  if (const auto found = known_.find(&formula); found != known_.end()) return found->second;
  Summary summary{.variables = free_variables(formula.path), .is_data = formula.kind < Kind::box};
  if (formula.value) add_all(summary.variables, formula.value->free_variables);
  if (formula.kind == Kind::recursion) summary.outermost_recursion = formula.level;
  for (const ir::StateFormula& operand : formula.operands) {
    const Summary& inner = of(operand);
    add_all(summary.variables, inner.variables);
    summary.is_data = summary.is_data && inner.is_data;
    summary.outermost_recursion = std::min(summary.outermost_recursion, inner.outermost_recursion);
  }
  remove_all(summary.variables, formula.bound);
  for (const ir::Expr& argument : formula.arguments) add_all(summary.variables, argument->free_variables);
  return known_.emplace(&formula, std::move(summary)).first->second;
}

}  // namespace railcheck::logic::mu
