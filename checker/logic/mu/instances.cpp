// The values that a quantifier's variables must be tried with.

#include <algorithm>

#include "checker/logic/mu/representatives.hpp"
#include "checker/logic/mu/unfolding.hpp"
#include "frontend/ir/enumerate.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

/// A condition with more solutions counts as unbounded.
constexpr std::size_t max_quantified_values = 100'000;

/// The conjuncts that mention none of `others`.
ir::Expr part_without(const ir::Expr& condition, std::span<const ir::Variable> others) {
  std::vector<ir::Expr> parts = ir::conjuncts(condition);
  std::erase_if(parts, [&](const ir::Expr& part) { return contains_any(part->free_variables, others); });
  return ir::conjunction(parts);
}

std::string unbounded_message(const ir::Variable& variable) {
  const std::string& name = variable.name;
  return "cannot try every value of `" + name + ": " + variable.sort->name + "`; bound it, as in `val(" + name +
         (ir::is_number_sort(variable.sort) ? " < 10" : " in [...]") + ")`, or let an action's argument give its value";
}

}  // namespace

/// Nothing if there are too many, or if the condition is undefined for some values.
std::optional<std::vector<std::vector<ir::Value>>> Unfolding::solutions(std::span<const ir::Variable> variables,
                                                                        const ir::Expr& condition) {
  std::vector<std::vector<ir::Value>> rows;
  const ir::Enumerated end = ir::for_each_solution(evaluator_, variables, condition, [&](ir::Value truth) {
    if (truth != 1 || rows.size() == max_quantified_values) return false;
    std::vector<ir::Value>& row = rows.emplace_back();
    for (const ir::Variable& variable : variables) row.push_back(value_of(variable.id));
    return true;
  });
  return end == ir::Enumerated::all ? std::optional(std::move(rows)) : std::nullopt;
}

bool Unfolding::for_each_instance(const Term& term, std::vector<ir::Variable> open, const ir::Expr& condition,
                                  std::vector<ir::Variable> bound, const Visit& visit) {
  source::stop_point();
  if (open.empty()) {
    const Truth truth = decide(condition, term);
    if (truth == Truth::yes) visit(bound);
    return truth != Truth::open;
  }
  if (const auto rows = solutions(open, condition)) {
    bound.insert(bound.end(), open.begin(), open.end());
    for (const std::vector<ir::Value>& row : *rows) {
      const ir::Evaluator::Scope scope(evaluator_);
      for (std::size_t i = 0; i < open.size(); ++i) evaluator_.bind(open[i].id, row[i]);
      visit(bound);
    }
    return true;
  }
  // For a variable that only the condition mentions, it is enough that there is a value.
  const auto unused = std::stable_partition(open.begin(), open.end(), [&](const ir::Variable& variable) {
    return contains(terms_[term.next[0]].free, variable.id);
  });
  if (unused != open.end()) {
    const ir::Expr possible =
        ir::make_binder(ir::Op::exists, ir::bool_sort(), {unused, open.end()}, {condition}, term.source->span);
    const std::vector<ir::Variable> used(open.begin(), unused);
    if (solutions(used, possible)) return for_each_instance(term, used, possible, std::move(bound), visit);
  }
  return split_on_a_variable(term, std::move(open), condition, std::move(bound), visit);
}

/// Takes a variable that is bounded on its own if there is one, and otherwise representatives for the first.
bool Unfolding::split_on_a_variable(const Term& term, std::vector<ir::Variable> open, const ir::Expr& condition,
                                    std::vector<ir::Variable> bound, const Visit& visit) {
  std::optional<Representatives> chosen;
  for (std::size_t tried = 0; tried < open.size() && !chosen; ++tried) {
    const std::span<const ir::Variable> variables(open);
    if (const auto rows = solutions(variables.first(1), part_without(condition, variables.subspan(1)))) {
      chosen = Representatives{.suffice = true};
      for (const std::vector<ir::Value>& row : *rows) chosen->values.push_back(row[0]);
    } else {
      std::rotate(open.begin(), open.begin() + 1, open.end());
    }
  }
  if (!chosen && ir::is_listable(open[0].sort)) chosen = Representatives{ir::values_of(open[0].sort), true};
  if (!chosen) chosen = find_representatives({terms_, term, bound, open[0], condition}, labels_, evaluator_);
  if (!chosen->suffice) obstruct("unbounded-quantifier", term.source->span, unbounded_message(open[0]));

  bound.push_back(open[0]);
  open.erase(open.begin());
  bool all = chosen->suffice;
  for (const ir::Value value : chosen->values) {
    const ir::Evaluator::Scope scope(evaluator_);
    evaluator_.bind(bound.back().id, value);
    all = for_each_instance(term, open, condition, bound, visit) && all;
  }
  return all;
}

}  // namespace railcheck::logic::mu
