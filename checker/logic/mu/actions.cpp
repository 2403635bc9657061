#include "checker/logic/mu/actions.hpp"

#include <algorithm>

namespace railcheck::logic::mu {
namespace {

using ActionKind = ir::ActionFormula::Kind;

ir::Expr all_equal(const std::vector<ir::Expr>& terms, const std::vector<ir::Value>& values) {
  std::vector<ir::Expr> equalities;
  equalities.reserve(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    equalities.push_back(ir::equality(terms[i], ir::constant(values[i], terms[i]->sort)));
  }
  return ir::conjunction(equalities);
}

ir::Expr is_action(const ir::ActionTerm& term, const ir::Action& action) {
  return term.action == action.id ? all_equal(term.arguments, action.arguments) : ir::boolean(false);
}

/// That as many terms as `label` has copies of `action` are equal to it.
ir::Expr occurs_as_often(const std::vector<ir::ActionTerm>& terms, const ir::Action& action, const ir::Label& label) {
  const auto natural = [](std::int64_t value) { return ir::constant(value, ir::nat_sort()); };
  ir::Expr count = natural(0);
  for (const ir::ActionTerm& term : terms) {
    count = ir::make(ir::Op::add, ir::nat_sort(),
                     {count, ir::conditional(is_action(term, action), natural(1), natural(0))});
  }
  return ir::equality(count, natural(std::ranges::count(label, action)));
}

ir::Expr match_multi_action(const std::vector<ir::ActionTerm>& terms, const ir::Label& label) {
  if (!std::ranges::is_permutation(terms, label, {}, &ir::ActionTerm::action, &ir::Action::id))
    return ir::boolean(false);
  std::vector<ir::Expr> conditions;
  for (const ir::ActionTerm& term : terms) {
    std::vector<ir::Expr> options;
    for (const ir::Action& action : label) options.push_back(is_action(term, action));
    conditions.push_back(ir::disjunction(options));
  }
  for (const ir::Action& action : label) {
    if (std::ranges::count(label, action.id, &ir::Action::id) > 1) {
      conditions.push_back(occurs_as_often(terms, action, label));
    }
  }
  return ir::conjunction(conditions);
}

ir::Expr match_pattern(const ir::ActionFormula& pattern, const ir::Label& label) {
  if (label.size() != 1) return ir::boolean(false);
  std::vector<ir::Expr> options;
  auto fit = std::ranges::lower_bound(pattern.fits, label[0].id, {}, &ir::LabelFit::action);
  for (; fit != pattern.fits.end() && fit->action == label[0].id; ++fit) {
    options.push_back(all_equal(pattern.holes, fit->holes));
  }
  return ir::disjunction(options);
}

ir::Expr match_quantifier(const ir::ActionFormula& formula, const ir::Label& label) {
  ir::Expr body = match(formula.operands[0], label);
  std::vector<ir::Variable> used = formula.bound;
  std::erase_if(used, [&](const ir::Variable& variable) { return !ir::mentions(body, variable.id); });
  if (used.empty()) return body;
  const ir::Op op = formula.kind == ActionKind::exists ? ir::Op::exists : ir::Op::for_all;
  return ir::make_binder(op, ir::bool_sort(), std::move(used), {body}, formula.span);
}

void visit_actions(const ir::ActionFormula& formula, bool negative,
                   const std::function<void(const ir::ActionFormula&, bool)>& visit) {
  if (formula.kind == ActionKind::multi_action || formula.kind == ActionKind::pattern) visit(formula, negative);
  for (const ir::ActionFormula& operand : formula.operands) {
    visit_actions(operand, negative != (formula.kind == ActionKind::negation), visit);
  }
}

}  // namespace

ir::Expr match(const ir::ActionFormula& formula, const ir::Label& label) {
  switch (formula.kind) {
    case ActionKind::value:
      return formula.value;
    case ActionKind::multi_action:
      return match_multi_action(formula.actions, label);
    case ActionKind::pattern:
      return match_pattern(formula, label);
    case ActionKind::negation:
      return ir::negation(match(formula.operands[0], label));
    case ActionKind::for_all:
    case ActionKind::exists:
      return match_quantifier(formula, label);
    default:
      break;
  }
  std::vector<ir::Expr> operands;
  operands.reserve(formula.operands.size());
  for (const ir::ActionFormula& operand : formula.operands) operands.push_back(match(operand, label));
  return formula.kind == ActionKind::conjunction ? ir::conjunction(operands) : ir::disjunction(operands);
}

Truth match_without(const ir::ActionFormula& formula, const std::function<bool(const ir::ActionFormula&)>& fails) {
  if (formula.kind == ActionKind::value) {
    if (ir::is_constant(formula.value, 0)) return Truth::no;
    return ir::is_constant(formula.value, 1) ? Truth::yes : Truth::open;
  }
  if (formula.operands.empty()) return fails(formula) ? Truth::no : Truth::open;
  const bool decisive = formula.kind == ActionKind::disjunction;
  Truth result = truth_of(!decisive);
  for (const ir::ActionFormula& operand : formula.operands) {
    const Truth truth = match_without(operand, fails);
    if (result != truth_of(decisive) && truth != truth_of(!decisive)) result = truth;
  }
  if (formula.kind != ActionKind::negation || result == Truth::open) return result;
  return truth_of(result == Truth::no);
}

void for_each_action(const ir::RegularFormula& formula,
                     const std::function<void(const ir::ActionFormula&, bool)>& visit) {
  if (formula.kind == ir::RegularFormula::Kind::step) visit_actions(formula.step, false, visit);
  for (const ir::RegularFormula& operand : formula.operands) for_each_action(operand, visit);
}

}  // namespace railcheck::logic::mu
