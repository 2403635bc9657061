#include "frontend/mcrl2/types/patterns.hpp"

#include <algorithm>

#include "frontend/ir/rewrite.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/records.hpp"

namespace railcheck::mcrl2 {
namespace {

ir::Expr surely(const ir::Expr& condition) {
  return condition->op == ir::Op::constant ? condition : ir::make(ir::Op::is_true, ir::bool_sort(), {condition});
}

/// How many ways a test of this sort can come out, or 0 for no end of them.
std::size_t outcome_count(ir::Sort sort) {
  return sort == ir::bool_sort() || sort->kind == ir::SortKind::list ? 2 : sort->constructors.size();
}

bool calls_a_function(const ir::Expr& expr) {
  return expr->op == ir::Op::call || std::any_of(expr->operands.begin(), expr->operands.end(), calls_a_function);
}

class Matcher {
 public:
  void match(const ir::Expr& pattern, const ir::Expr& subject) {
    const ExprList& parts = pattern->operands;
    switch (pattern->op) {
      case ir::Op::variable:
        return bind(pattern, subject);
      case ir::Op::constant:
        if (subject->sort->kind == ir::SortKind::list) return test_list(subject, false);
        return clause_.tests.push_back({subject, pattern->value, ir::equality(subject, pattern)});
      case ir::Op::construct:
        return match_record(pattern, subject);
      case ir::Op::list_of:
        return test_list(match_elements(parts, subject), false);
      case ir::Op::prepend:
        return match(parts[1], match_elements(std::span(parts).first(1), subject));
      default:
        return match_computation(pattern, subject);
    }
  }

  std::optional<Clause> finish(const ir::Expr& condition, const ir::Expr& result) {
    for (const auto& [pattern, subject] : compared_) {
      const auto bound = [&](std::uint32_t id) { return bindings_.variables.contains(id); };
      if (!std::all_of(pattern->free_variables.begin(), pattern->free_variables.end(), bound)) return std::nullopt;
      conditions_.push_back(surely(ir::equality(subject, ir::substitute(pattern, bindings_))));
    }
    conditions_.push_back(surely(ir::substitute(condition, bindings_)));
    clause_.condition = ir::conjunction(conditions_);
    clause_.result = ir::substitute(result, bindings_);
    return std::move(clause_);
  }

 private:
  void bind(const ir::Expr& variable, const ir::Expr& subject) {
    if (bindings_.variables.contains(variable->index)) {
      compared_.emplace_back(variable, subject);
      return;
    }
    conditions_.push_back(fits(subject, variable->sort));
    bindings_.variables[variable->index] = narrowed(subject, variable->sort);
  }

  void test_list(const ir::Expr& list, bool filled) {
    const ir::Expr empty = ir::make(ir::Op::is_empty_list, ir::bool_sort(), {list});
    clause_.tests.push_back({list, filled ? 1 : 0, filled ? ir::negation(empty) : empty});
  }

  /// Gives the rest of the list.
  ir::Expr match_elements(std::span<const ir::Expr> patterns, ir::Expr list) {
    for (const ir::Expr& pattern : patterns) {
      test_list(list, true);
      match(pattern, ir::make(ir::Op::head, list->sort->element, {list}));
      list = ir::make(ir::Op::tail, list->sort, {list});
    }
    return list;
  }

  void match_record(const ir::Expr& pattern, const ir::Expr& record) {
    const std::uint32_t index = pattern->index;
    if (record->sort->constructors.size() > 1) {
      clause_.tests.push_back({record, index, made_by(record, index)});
    }
    const std::vector<ir::Field>& fields = record->sort->constructors[index].fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      match(pattern->operands[i], field_of(record, index, i, fields[i].sort, pattern->span));
    }
  }

  void match_computation(const ir::Expr& pattern, const ir::Expr& subject) {
    const ExprList& parts = pattern->operands;
    const bool open = !pattern->free_variables.empty();
    clause_.computed = clause_.computed || open || pattern->op == ir::Op::negate || calls_a_function(pattern);
    if (open && pattern->op == ir::Op::append) {
      test_list(subject, true);
      match(parts[0], ir::make(ir::Op::all_but_last, subject->sort, {subject}));
      match(parts[1], ir::make(ir::Op::last, subject->sort->element, {subject}));
    } else if (open && pattern->op == ir::Op::add && parts[1]->free_variables.empty()) {
      const ir::Sort sort = subject->sort == ir::real_sort() ? ir::real_sort() : ir::int_sort();
      match(parts[0], ir::make(ir::Op::subtract, sort, {subject, parts[1]}));
    } else {
      compared_.emplace_back(pattern, subject);
    }
  }

  Clause clause_;
  ir::Substitution bindings_;
  ExprList conditions_;
  /// Patterns and subjects to compare once all variables are bound.
  std::vector<std::pair<ir::Expr, ir::Expr>> compared_;
};

ir::Expr branch(const ir::Expr& condition, const ir::Expr& then, const ir::Expr& otherwise, ir::Sort sort) {
  return ir::is_constant(condition, 1) ? then : ir::make(ir::Op::if_then_else, sort, {condition, then, otherwise});
}

ir::Expr clauses_in_turn(const std::vector<Clause>& clauses, ir::Expr rest) {
  const ir::Sort sort = rest->sort;
  for (auto clause = clauses.rbegin(); clause != clauses.rend(); ++clause) {
    ExprList conditions;
    for (const Clause::Test& test : clause->tests) conditions.push_back(test.holds);
    conditions.push_back(clause->condition);
    rest = branch(ir::conjunction(conditions), clause->result, rest, sort);
  }
  return rest;
}

std::vector<Clause::Test>::const_iterator test_of(const Clause& clause, const ir::Expr& subject) {
  return std::find_if(clause.tests.begin(), clause.tests.end(),
                      [&](const Clause::Test& test) { return ir::same_structure(test.subject, subject); });
}

/// The first clause's tests go from the outside in, and any clause that tests a part also tests the whole.
ir::Expr common_subject(const std::vector<Clause>& clauses) {
  for (const Clause::Test& test : clauses.front().tests) {
    const auto tests_it = [&](const Clause& clause) { return test_of(clause, test.subject) != clause.tests.end(); };
    if (std::all_of(clauses.begin(), clauses.end(), tests_it)) return test.subject;
  }
  return nullptr;
}

}  // namespace

bool Clause::always_applies() const { return tests.empty() && ir::is_constant(condition, 1); }

std::optional<Clause> match(const ExprList& patterns, const ExprList& subjects, const ir::Expr& condition,
                            const ir::Expr& result) {
  Matcher matcher;
  for (std::size_t i = 0; i < patterns.size(); ++i) matcher.match(patterns[i], subjects[i]);
  return matcher.finish(condition, result);
}

ir::Expr decision_tree(std::vector<Clause> clauses, const ir::Expr& otherwise) {
  const ir::Expr subject = clauses.empty() ? nullptr : common_subject(clauses);
  if (!subject) return clauses_in_turn(clauses, otherwise);

  std::vector<std::pair<ir::Expr, std::vector<Clause>>> cases;
  std::map<ir::Value, std::size_t> case_of;
  for (Clause& clause : clauses) {
    const auto test = test_of(clause, subject);
    const auto [place, is_new] = case_of.emplace(test->outcome, cases.size());
    if (is_new) cases.emplace_back(test->holds, std::vector<Clause>{});
    clause.tests.erase(test);
    cases[place->second].second.push_back(std::move(clause));
  }
  if (cases.size() == outcome_count(subject->sort)) cases.back().first = ir::boolean(true);
  ir::Expr tree = otherwise;
  for (auto next = cases.rbegin(); next != cases.rend(); ++next) {
    tree = branch(next->first, decision_tree(std::move(next->second), otherwise), tree, otherwise->sort);
  }
  return tree;
}

}  // namespace railcheck::mcrl2
