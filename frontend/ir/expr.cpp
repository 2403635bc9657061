#include "frontend/ir/expr.hpp"

#include <algorithm>
#include <atomic>

namespace railcheck::ir {
namespace {

void sort_unique(std::vector<std::uint32_t>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

Expr flat_connective(Op op, const std::vector<Expr>& operands) {
  const bool decisive = op == Op::logical_or;
  std::vector<Expr> kept;
  for (const Expr& operand : operands) {
    if (is_constant(operand, decisive ? 1 : 0)) return operand;
    if (operand->op == op) {
      kept.insert(kept.end(), operand->operands.begin(), operand->operands.end());
    } else if (!is_constant(operand, decisive ? 0 : 1)) {
      kept.push_back(operand);
    }
  }
  if (kept.size() < 2) return kept.empty() ? boolean(!decisive) : kept[0];
  return make(op, bool_sort(), std::move(kept));
}

void collect_conjuncts(const Expr& expr, std::vector<Expr>& found) {
  if (expr->op == Op::logical_and) {
    for (const Expr& operand : expr->operands) collect_conjuncts(operand, found);
  } else if (!is_constant(expr, 1)) {
    found.push_back(expr);
  }
}

bool is_exact_constant(const Expr& expr) { return expr->op == Op::constant && is_exact(expr->value); }

}  // namespace

Variable fresh_variable(std::string name, Sort sort) {
  static std::atomic<std::uint32_t> next_id{1};
  return {next_id++, sort, std::move(name)};
}

Value Table::at(Value key) const {
  const auto entry = std::partition_point(entries.begin(), entries.end(), [&](const auto& e) { return e.first < key; });
  return entry != entries.end() && entry->first == key ? entry->second : otherwise;
}

Expr make(ExprNode node) {
  node.free_variables.clear();
  node.slots_read.clear();
  if (node.op == Op::variable) node.free_variables.push_back(node.index);
  if (node.op == Op::slot) node.slots_read.push_back(node.index);
  for (const Expr& operand : node.operands) {
    for (const std::uint32_t id : operand->free_variables) {
      const auto binds = [&](const Variable& variable) { return variable.id == id; };
      if (&operand != &node.operands.back() || std::none_of(node.bound.begin(), node.bound.end(), binds)) {
        node.free_variables.push_back(id);
      }
    }
    node.slots_read.insert(node.slots_read.end(), operand->slots_read.begin(), operand->slots_read.end());
  }
  sort_unique(node.free_variables);
  sort_unique(node.slots_read);
  return std::make_shared<const ExprNode>(std::move(node));
}

Expr make(Op op, Sort sort, std::vector<Expr> operands, source::Span span) {
  return make({.op = op, .sort = sort, .operands = std::move(operands), .span = std::move(span)});
}

Expr make_binder(Op op, Sort sort, std::vector<Variable> bound, std::vector<Expr> operands, source::Span span) {
  return make(
      {.op = op, .sort = sort, .operands = std::move(operands), .bound = std::move(bound), .span = std::move(span)});
}

Expr constant(Value value, Sort sort) { return make({.op = Op::constant, .sort = sort, .value = value}); }

Expr boolean(bool value) {
  static const Expr yes = constant(1, bool_sort());
  static const Expr no = constant(0, bool_sort());
  return value ? yes : no;
}

Expr read_variable(const Variable& variable) {
  return make({.op = Op::variable, .sort = variable.sort, .index = variable.id, .name = variable.name});
}

Expr read_slot(std::uint32_t slot, Sort sort) { return make({.op = Op::slot, .sort = sort, .index = slot}); }

Expr call(const Function& function, std::vector<Expr> arguments, source::Span span) {
  return make({.op = Op::call,
               .sort = function.result,
               .operands = std::move(arguments),
               .function = &function,
               .span = std::move(span)});
}

Expr lookup(std::shared_ptr<const Table> table, Expr key, Sort sort) {
  return make({.op = Op::lookup, .sort = sort, .operands = {std::move(key)}, .table = std::move(table)});
}

Expr conjunction(const std::vector<Expr>& operands) { return flat_connective(Op::logical_and, operands); }
Expr disjunction(const std::vector<Expr>& operands) { return flat_connective(Op::logical_or, operands); }

Expr negation(const Expr& operand) {
  if (is_exact_constant(operand)) return boolean(operand->value == 0);
  return operand->op == Op::logical_not ? operand->operands[0] : make(Op::logical_not, bool_sort(), {operand});
}

Expr equality(const Expr& left, const Expr& right) {
  if (is_exact_constant(left) && is_exact_constant(right)) return boolean(left->value == right->value);
  return make(Op::equal, bool_sort(), {left, right});
}

Expr conditional(const Expr& condition, const Expr& then, const Expr& otherwise) {
  if (is_exact_constant(condition)) return condition->value != 0 ? then : otherwise;
  // The number sorts are declared from narrow to wide.
  const bool widen = is_number_sort(then->sort) && otherwise->sort->kind > then->sort->kind;
  return make(Op::if_then_else, widen ? otherwise->sort : then->sort, {condition, then, otherwise});
}

bool is_constant(const Expr& expr, Value value) { return expr->op == Op::constant && expr->value == value; }

bool mentions(const Expr& expr, std::uint32_t variable) {
  return std::binary_search(expr->free_variables.begin(), expr->free_variables.end(), variable);
}

std::vector<Expr> conjuncts(const Expr& expr) {
  std::vector<Expr> found;
  collect_conjuncts(expr, found);
  return found;
}

}  // namespace railcheck::ir
