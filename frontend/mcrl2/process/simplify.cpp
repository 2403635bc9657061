#include "frontend/mcrl2/process/simplify.hpp"

#include <algorithm>
#include <set>

#include "frontend/ir/rewrite.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/records.hpp"

namespace railcheck::mcrl2 {
namespace {

template <class Visit>
void for_each_expression(ir::Rule& rule, const Visit& visit) {
  visit(rule.guard);
  for (auto* actions : {&rule.actions, &rule.hidden}) {
    for (ir::ActionTerm& action : *actions) std::for_each(action.arguments.begin(), action.arguments.end(), visit);
  }
  for (ir::Assignment& assignment : rule.assignments) visit(assignment.value);
}

struct Solution {
  ir::Expr variable;
  ir::Expr value;
};

bool can_take(const ir::Expr& variable, const ir::Expr& value) {
  if (variable->op != ir::Op::variable || ir::mentions(value, variable->index)) return false;
  return converts(value->sort, variable->sort) || ir::is_number_sort(value->sort);
}

/// Every free variable of a rule's guard is one of the rule's.
std::optional<Solution> solution_of(const ir::Expr& conjunct) {
  const std::vector<ir::Expr>& sides = conjunct->operands;
  if (conjunct->op == ir::Op::variable) return Solution{conjunct, ir::boolean(true)};
  if (conjunct->op == ir::Op::logical_not && sides[0]->op == ir::Op::variable)
    return Solution{sides[0], ir::boolean(false)};
  if (conjunct->op != ir::Op::equal) return std::nullopt;
  const bool right_is_wider = can_take(sides[1], sides[0]) && !converts(sides[1]->sort, sides[0]->sort);
  if (can_take(sides[0], sides[1]) && !right_is_wider) return Solution{sides[0], sides[1]};
  if (can_take(sides[1], sides[0])) return Solution{sides[1], sides[0]};
  return std::nullopt;
}

/// `record == other`, field by field.
ir::Expr equal_fields(const ir::Expr& record, const ir::Expr& other) {
  const std::uint32_t index = record->index;
  const bool spelt_out = other->op == ir::Op::construct;
  if (spelt_out && other->index != index) return ir::boolean(false);
  std::vector<ir::Expr> parts;
  if (!spelt_out && record->sort->constructors.size() > 1) {
    parts.push_back(made_by(other, index));
  }
  for (std::size_t i = 0; i < record->operands.size(); ++i) {
    const ir::Expr field =
        spelt_out ? other->operands[i] : field_of(other, index, i, record->sort->constructors[index].fields[i].sort);
    parts.push_back(ir::equality(record->operands[i], field));
  }
  return ir::fold_constants(ir::conjunction(parts));
}

/// Null unless the conjunct compares a record that has variables in it.
ir::Expr taken_apart(const ir::Expr& conjunct) {
  if (conjunct->op != ir::Op::equal) return nullptr;
  for (std::size_t side = 0; side < 2; ++side) {
    const ir::Expr& record = conjunct->operands[side];
    if (record->op == ir::Op::construct && !record->free_variables.empty())
      return equal_fields(record, conjunct->operands[1 - side]);
  }
  return nullptr;
}

bool solve_one_conjunct(ir::Rule& rule) {
  if (rule.guard->free_variables.empty()) return false;
  std::vector<ir::Expr> conjuncts = ir::conjuncts(rule.guard);
  for (ir::Expr& conjunct : conjuncts) {
    if (const std::optional<Solution> solution = solution_of(conjunct)) {
      const ir::Sort sort = solution->variable->sort;
      conjunct = fits(solution->value, sort);
      rule.guard = ir::fold_constants(ir::conjunction(conjuncts));
      const ir::Substitution binding{{{solution->variable->index, narrowed(solution->value, sort)}}, {}};
      for_each_expression(rule, [&](ir::Expr& expr) {
        if (ir::mentions(expr, solution->variable->index)) expr = ir::fold_constants(ir::substitute(expr, binding));
      });
      return true;
    }
    if (const ir::Expr parts = taken_apart(conjunct)) {
      conjunct = parts;
      rule.guard = ir::conjunction(conjuncts);
      return true;
    }
  }
  return false;
}

}  // namespace

bool simplify_rule(ir::Rule& rule) {
  while (solve_one_conjunct(rule)) {
  }
  if (ir::is_constant(rule.guard, 0)) return false;
  std::erase_if(rule.assignments, [](const ir::Assignment& assignment) {
    return assignment.value->op == ir::Op::slot && assignment.value->index == assignment.slot;
  });
  std::set<std::uint32_t> read;
  for_each_expression(
      rule, [&](const ir::Expr& expr) { read.insert(expr->free_variables.begin(), expr->free_variables.end()); });
  std::erase_if(rule.variables, [&](const ir::Variable& variable) { return !read.contains(variable.id); });
  return true;
}

}  // namespace railcheck::mcrl2
