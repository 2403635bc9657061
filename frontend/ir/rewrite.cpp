#include "frontend/ir/rewrite.hpp"

#include <tsl/robin_map.h>

#include <algorithm>

#include "frontend/ir/evaluate.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::ir {
namespace {

/// Results by node, so that shared subexpressions stay shared and are visited once.
using Rewritten = tsl::robin_map<const ExprNode*, Expr>;

bool touches(const std::vector<std::uint32_t>& used, const std::map<std::uint32_t, Expr>& replaced) {
  return std::any_of(used.begin(), used.end(), [&](std::uint32_t id) { return replaced.contains(id); });
}

Expr substitute_shared(const Expr& expr, const Substitution& substitution, Rewritten& done) {
  if (!touches(expr->free_variables, substitution.variables) && !touches(expr->slots_read, substitution.slots)) {
    return expr;
  }
  if (expr->op == Op::variable) return substitution.variables.at(expr->index);
  if (expr->op == Op::slot) return substitution.slots.at(expr->index);
  if (const auto known = done.find(expr.get()); known != done.end()) return known->second;
  ExprNode node = *expr;
  const std::size_t outside_scope = node.operands.size() - (node.bound.empty() ? 0 : 1);
  for (std::size_t i = 0; i < outside_scope; ++i) {
    node.operands[i] = substitute_shared(node.operands[i], substitution, done);
  }
  if (!node.bound.empty()) {
    Substitution inner = substitution;
    for (Variable& variable : node.bound) {
      const std::uint32_t old_id = variable.id;
      variable = fresh_variable(variable.name, variable.sort);
      inner.variables[old_id] = read_variable(variable);
    }
    node.operands.back() = substitute(node.operands.back(), inner);
  }
  return done[expr.get()] = make(std::move(node));
}

Expr evaluated_if_closed(const Expr& expr) {
  if (expr->op == Op::constant || !expr->free_variables.empty() || !expr->slots_read.empty()) return expr;
  try {
    return make({.op = Op::constant, .sort = expr->sort, .value = evaluate(expr), .span = expr->span});
  } catch (const source::InputError&) {
    return expr;  // It is an error only if a run comes to need it.
  }
}

Expr fold_shared(const Expr& expr, Rewritten& done);

Expr fold_connective(const Expr& expr, Rewritten& done) {
  const bool is_or = expr->op == Op::logical_or;
  std::vector<Expr> operands;
  for (const Expr& operand : expr->operands) {
    operands.push_back(fold_shared(operand, done));
    if (is_constant(operands.back(), is_or ? 1 : 0)) break;
  }
  const Expr folded = is_or ? disjunction(operands) : conjunction(operands);
  return folded->op == expr->op && folded->operands == expr->operands ? expr : folded;
}

Expr fold_operands(const Expr& expr, Rewritten& done) {
  if (expr->op == Op::logical_and || expr->op == Op::logical_or) return fold_connective(expr, done);
  if (expr->op == Op::if_then_else) {
    const Expr condition = fold_shared(expr->operands[0], done);
    if (is_constant(condition, 1)) return fold_shared(expr->operands[1], done);
    if (is_constant(condition, 0)) return fold_shared(expr->operands[2], done);
  }
  ExprNode node = *expr;
  for (Expr& operand : node.operands) operand = fold_shared(operand, done);
  if (node.op == Op::field || node.op == Op::is_constructor) {
    const ExprNode& record = *node.operands[0];
    if (record.op == Op::construct && node.op == Op::is_constructor) return boolean(record.index == node.index);
    if (record.op == Op::construct && record.index == node.index) return record.operands[node.value];
  }
  return node.operands == expr->operands ? expr : make(std::move(node));
}

Expr fold_shared(const Expr& expr, Rewritten& done) {
  if (expr->op == Op::constant || expr->op == Op::variable || expr->op == Op::slot) return expr;
  if (const auto known = done.find(expr.get()); known != done.end()) return known->second;
  Expr folded = evaluated_if_closed(fold_operands(expr, done));
  return done[expr.get()] = std::move(folded);
}

/// `renamed` pairs the variables that the enclosing binders of the two sides bind.
bool same_under(const ExprNode& left, const ExprNode& right, std::map<std::uint32_t, std::uint32_t>& renamed) {
  if (&left == &right && renamed.empty()) return true;
  if (left.op != right.op || left.operands.size() != right.operands.size()) return false;
  if (left.op == Op::variable) {
    const auto partner = renamed.find(left.index);
    return right.index == (partner == renamed.end() ? left.index : partner->second);
  }
  const bool same_sort = left.sort == right.sort || (is_number_sort(left.sort) && left.op != Op::narrow);
  if (!same_sort || left.value != right.value || left.index != right.index || left.function != right.function ||
      left.table != right.table || left.bound.size() != right.bound.size() ||
      (left.op == Op::undefined && left.name != right.name)) {
    return false;
  }
  for (std::size_t i = 0; i < left.bound.size(); ++i) {
    if (left.bound[i].sort != right.bound[i].sort) return false;
    renamed[left.bound[i].id] = right.bound[i].id;
  }
  const bool same = std::equal(left.operands.begin(), left.operands.end(), right.operands.begin(),
                               [&](const Expr& one, const Expr& other) { return same_under(*one, *other, renamed); });
  for (const Variable& variable : left.bound) renamed.erase(variable.id);
  return same;
}

}  // namespace

Expr substitute(const Expr& expr, const Substitution& substitution) {
  Rewritten done;
  return substitute_shared(expr, substitution, done);
}

Expr fold_constants(const Expr& expr) {
  Rewritten done;
  return fold_shared(expr, done);
}

bool same_structure(const Expr& left, const Expr& right) {
  std::map<std::uint32_t, std::uint32_t> renamed;
  return same_under(*left, *right, renamed);
}

}  // namespace railcheck::ir
