// A formula that only compares a variable cannot tell apart two values that each comparison treats alike (Wolper,
// "Expressing Interesting Properties of Programs in Propositional Temporal Logic"). So it is enough to try the values
// that the variable is compared with, those next to them if their order matters, and one more.

#include "checker/logic/mu/representatives.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "checker/logic/mu/actions.hpp"
#include "frontend/ir/number.hpp"

namespace railcheck::logic::mu {
namespace {

/// How many further values are tried in the hope of a verdict, when no number of them would be enough.
constexpr std::size_t hopeful_samples = 32;
constexpr unsigned max_sample_depth = 4096;

using ValueSet = std::set<ir::Value, ir::ValueOrder>;

/// Whether the values of its operands can be read off its value.
bool is_transparent(const ir::Expr& expr) { return expr->op == ir::Op::construct || expr->op == ir::Op::list_of; }

bool shows_variable(const std::vector<ir::Expr>& patterns, std::uint32_t variable) {
  return std::ranges::any_of(patterns, [&](const ir::Expr& pattern) {
    if (pattern->op == ir::Op::variable) return pattern->index == variable;
    return is_transparent(pattern) && shows_variable(pattern->operands, variable);
  });
}

/// Whether the step can only be taken if the variable has a value that some label has for it.
bool needs_label_value(const Term& step, std::uint32_t variable) {
  const auto fails = [&](const ir::ActionFormula& atom) {
    const auto has_it = [&](const ir::ActionTerm& action) { return shows_variable(action.arguments, variable); };
    return shows_variable(atom.holes, variable) || std::ranges::any_of(atom.actions, has_it);
  };
  return match_without(*step.action, fails) == Truth::no;
}

/// How the body of a quantifier uses the variables that have no value yet.
class Usage {
 public:
  struct Uses {
    ValueSet compared_with;
    std::vector<std::uint32_t> linked;
    bool ordered = false;
    /// It is used in some way other than a comparison.
    bool computed = false;
    /// `compared_with` lacks values that the labels have for it.
    bool incomplete = false;
  };

  Usage(const OpenQuantifier& quantifier, const std::vector<ir::Label>* labels, ir::Evaluator& evaluator)
      : terms_(quantifier.terms),
        labels_(labels),
        evaluator_(evaluator),
        variable_(quantifier.variable.id),
        known_(quantifier.term.free) {
    for (const ir::Variable& variable : quantifier.bound) add_all(known_, {variable.id});
    in_data(quantifier.condition);
    in_term(quantifier.term.next[0]);
  }

  /// The uses of the next variable together with all that it is compared with or passed to.
  Uses of_variable() {
    Uses all;
    all.linked = {variable_};
    for (std::size_t next = 0; next < all.linked.size(); ++next) {
      const Uses& uses = uses_[all.linked[next]];
      all.compared_with.insert(uses.compared_with.begin(), uses.compared_with.end());
      all.ordered = all.ordered || uses.ordered;
      all.computed = all.computed || uses.computed;
      all.incomplete = all.incomplete || uses.incomplete;
      for (const std::uint32_t other : uses.linked) {
        if (std::ranges::count(all.linked, other) == 0) all.linked.push_back(other);
      }
    }
    return all;
  }

 private:
  bool is_known(const ir::Expr& expr) const { return std::ranges::includes(known_, expr->free_variables); }
  bool is_open_variable(const ir::Expr& expr) const { return expr->op == ir::Op::variable && !is_known(expr); }

  void in_term(TermId id) {
    if (!visited_.insert(id).second) return;
    const Term& term = terms_[id];
    if (term.kind == Term::Kind::call) return in_call(term);
    if (term.action != nullptr) {
      in_actions(*term.action);
      // The labels' values are each tried, and no other value gets past this step.
      if (needs_label_value(term, variable_)) return;
    }
    if (term.condition) in_data(term.condition);
    for (const TermId next : term.next) in_term(next);
  }

  void in_call(const Term& call) {
    if (call.source->kind == ir::StateFormula::Kind::recursion && !visited_.contains(call.next[0])) {
      for (const ir::Expr& argument : call.arguments) in_data(argument);
      return;
    }
    const std::vector<ir::Variable>& parameters = terms_[call.next[0]].bound;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      in_equality(ir::read_variable(parameters[i]), call.arguments[i]);
    in_term(call.next[0]);
  }

  void in_actions(const ir::ActionFormula& formula) {
    if (formula.value) in_data(formula.value);
    for (const ir::ActionTerm& action : formula.actions) {
      for (std::size_t i = 0; i < action.arguments.size(); ++i) in_argument(action, i);
    }
    for (std::size_t i = 0; i < formula.holes.size(); ++i) {
      in_pattern(formula.holes[i]);
      for (const ir::LabelFit& fit : formula.fits) meet(formula.holes[i], fit.holes[i]);
    }
    for (const ir::ActionFormula& operand : formula.operands) in_actions(operand);
  }

  void in_argument(const ir::ActionTerm& term, std::size_t place) {
    const ir::Expr& pattern = term.arguments[place];
    if (is_known(pattern)) return;
    in_pattern(pattern);
    if (labels_ == nullptr) return give_up_on(pattern);
    for (const ir::Label& label : *labels_) {
      for (const ir::Action& action : label) {
        if (action.id == term.action) meet(pattern, action.arguments[place]);
      }
    }
  }

  void give_up_on(const ir::Expr& pattern) {
    for (const std::uint32_t variable : pattern->free_variables) uses_[variable].incomplete = true;
  }

  void in_data(const ir::Expr& expr) {
    if (is_known(expr)) return;
    const std::vector<ir::Expr>& operands = expr->operands;
    if (expr->op == ir::Op::variable) uses_[expr->index].computed = true;
    if (expr->op == ir::Op::equal) return in_equality(operands[0], operands[1]);
    if (expr->op == ir::Op::member && is_known(operands[1])) return in_membership(operands[0], operands[1]);
    if (expr->op == ir::Op::less || expr->op == ir::Op::less_equal) {
      if (in_order(operands[0], operands[1]) || in_order(operands[1], operands[0])) return;
    }
    if (expr->op != ir::Op::for_all && expr->op != ir::Op::exists) {
      for (const ir::Variable& variable : expr->bound) uses_[variable.id].computed = true;
    }
    for (const ir::Expr& operand : operands) in_data(operand);
  }

  void in_equality(const ir::Expr& left, const ir::Expr& right) {
    if (is_known(left) || is_known(right)) {
      const ir::Expr& pattern = is_known(left) ? right : left;
      in_pattern(pattern);
      meet(pattern, evaluator_.evaluate(is_known(left) ? left : right));
    } else if (is_open_variable(left) && is_open_variable(right) && left->sort == right->sort) {
      uses_[left->index].linked.push_back(right->index);
      uses_[right->index].linked.push_back(left->index);
    } else {
      in_data(left);
      in_data(right);
    }
  }

  bool in_order(const ir::Expr& variable, const ir::Expr& bound) {
    if (!is_open_variable(variable) || !is_known(bound) || !ir::is_number_sort(variable->sort)) return false;
    uses_[variable->index].ordered = true;
    meet(variable, evaluator_.evaluate(bound));
    return true;
  }

  void in_membership(const ir::Expr& pattern, const ir::Expr& collection) {
    const ir::Value value = evaluator_.evaluate(collection);
    const bool is_set = ir::has_kind(value, ir::BoxKind::set) || ir::has_kind(value, ir::BoxKind::coset);
    if (!ir::is_exact(value) || (!is_set && collection->sort->kind != ir::SortKind::list)) return in_data(pattern);
    in_pattern(pattern);
    if (is_set) {
      for (const ir::Value member : ir::box_of(value).items()) meet(pattern, member);
    } else {
      for (const ir::Value element : ir::list_elements(value)) meet(pattern, element);
    }
  }

  void in_pattern(const ir::Expr& pattern) {
    if (pattern->op == ir::Op::variable) return;
    if (!is_transparent(pattern)) return in_data(pattern);
    for (const ir::Expr& operand : pattern->operands) in_pattern(operand);
  }

  /// Notes the values that would make `pattern` equal to `value`.
  void meet(const ir::Expr& pattern, ir::Value value) {
    if (is_known(pattern)) return;
    if (!ir::is_exact(value)) return give_up_on(pattern);
    if (pattern->op == ir::Op::variable) uses_[pattern->index].compared_with.insert(value);
    std::vector<ir::Value> parts;
    if (pattern->op == ir::Op::list_of) parts = ir::list_elements(value);
    if (pattern->op == ir::Op::construct && ir::constructor_of(value) == pattern->index) {
      parts.assign(ir::box_of(value).items().begin(), ir::box_of(value).items().end());
    }
    if (parts.size() != pattern->operands.size()) return;
    for (std::size_t i = 0; i < parts.size(); ++i) meet(pattern->operands[i], parts[i]);
  }

  const Terms& terms_;
  const std::vector<ir::Label>* labels_;
  ir::Evaluator& evaluator_;
  std::uint32_t variable_;
  /// The variables that have a value.
  VariableSet known_;
  std::map<std::uint32_t, Uses> uses_;
  std::set<TermId> visited_;
};

/// Proves that a value which no label has for the variable cannot decide the quantifier, however it is used: for
/// instance, because the body starts with `[a(x)]`.
class Idleness {
 public:
  Idleness(const Terms& terms, Side side, std::uint32_t variable) : terms_(terms), side_(side), variable_(variable) {}

  bool of(TermId id) {
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    const Term& term = terms_[id];
    if (term.kind == Term::Kind::loop) known_[id] = favoured_by(term.priority) != side_;
    const bool idle = examine(term);
    return known_[id] = idle;
  }

 private:
  bool examine(const Term& term) {
    const auto is_idle = [&](TermId next) { return of(next); };
    switch (term.kind) {
      case Term::Kind::value:
        return ir::is_constant(term.condition, wanted_by(side_) ? 0 : 1);
      case Term::Kind::junction:
        return term.side == side_ ? std::ranges::all_of(term.next, is_idle) : std::ranges::any_of(term.next, is_idle);
      case Term::Kind::quantifier:
        return (term.side == side_ || ir::is_constant(term.condition, 1)) && of(term.next[0]);
      case Term::Kind::step:
        return term.side == side_ && (needs_label_value(term, variable_) || of(term.next[0]));
      case Term::Kind::call:
        if (term.source->kind == ir::StateFormula::Kind::recursion && !known_.contains(term.next[0])) return false;
        return of(term.next[0]);
      default:
        return of(term.next[0]);
    }
  }

  const Terms& terms_;
  Side side_;
  std::uint32_t variable_;
  std::map<TermId, bool> known_;
};

bool belongs_to(ir::Sort sort, ir::Value value) {
  if (sort->kind == ir::SortKind::finite_set) return ir::has_kind(value, ir::BoxKind::set);
  if (!ir::is_integer_sort(sort)) return true;
  if (!ir::number::is_integer(value)) return false;
  return sort == ir::int_sort() || ir::number::compare(value, sort == ir::pos_sort() ? 1 : 0) >= 0;
}

/// A value of the sort, and if it has no end, mostly a different one for each `index`.
ir::Value sample(ir::Sort sort, std::size_t index, unsigned depth = 0) {
  if (index == 0 || depth > max_sample_depth) return ir::default_value(sort);
  if (ir::is_number_sort(sort)) return static_cast<ir::Value>(index);
  if (sort->kind == ir::SortKind::list) {
    return ir::make_list(std::vector<ir::Value>(index, ir::default_value(sort->element)));
  }
  if (ir::is_set_sort(sort) && !ir::cardinality(sort->element)) {
    return ir::make_set({sample(sort->element, index - 1, depth + 1)});
  }
  for (std::uint32_t constructor = 0; constructor < sort->constructors.size(); ++constructor) {
    const std::vector<ir::Field>& fields = sort->constructors[constructor].fields;
    const auto endless =
        std::ranges::find_if(fields, [](const ir::Field& field) { return !ir::cardinality(field.sort); });
    if (endless == fields.end()) continue;
    std::vector<ir::Value> values;
    values.reserve(fields.size());
    for (const ir::Field& field : fields)
      values.push_back(sample(field.sort, &field == &*endless ? index - 1 : 0, depth + 1));
    return ir::make_record(constructor, values);
  }
  return ir::default_value(sort);
}

/// Returns whether it found that many.
bool add_samples(ValueSet& values, ir::Sort sort, std::size_t count) {
  const std::size_t wanted = values.size() + count;
  for (std::size_t index = 0; values.size() < wanted && index < wanted + hopeful_samples; ++index) {
    if (const ir::Value value = sample(sort, index); ir::is_exact(value)) values.insert(value);
  }
  return values.size() == wanted;
}

/// Adds a number from each gap between the values, and from below and above them.
void add_neighbours(ValueSet& values, ir::Sort sort) {
  std::vector<ir::Value> numbers(values.begin(), values.end());
  std::ranges::sort(numbers, [](ir::Value left, ir::Value right) { return ir::number::compare(left, right) < 0; });
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const ir::Value whole = ir::number::floor(numbers[i]);
    values.insert({ir::number::subtract(whole, 1), whole, ir::number::add(whole, 1)});
    if (i > 0 && sort == ir::real_sort())
      values.insert(ir::number::divide(ir::number::add(numbers[i - 1], numbers[i]), 2));
  }
}

}  // namespace

Representatives find_representatives(const OpenQuantifier& quantifier, const std::vector<ir::Label>* labels,
                                     ir::Evaluator& evaluator) {
  const ir::Variable& variable = quantifier.variable;
  Usage::Uses uses = Usage(quantifier, labels, evaluator).of_variable();
  ValueSet& values = uses.compared_with;
  if (uses.ordered) add_neighbours(values, variable.sort);
  std::erase_if(values, [&](ir::Value value) { return !belongs_to(variable.sort, value); });

  const bool has_other = add_samples(values, variable.sort, 1);
  const bool only_compared = has_other && !uses.computed && !(uses.ordered && uses.linked.size() > 1);
  const bool suffice =
      !uses.incomplete &&
      (only_compared || Idleness(quantifier.terms, quantifier.term.side, variable.id).of(quantifier.term.next[0]));
  if (!suffice) add_samples(values, variable.sort, hopeful_samples);
  return {{values.begin(), values.end()}, suffice};
}

}  // namespace railcheck::logic::mu
