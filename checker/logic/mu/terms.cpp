#include "checker/logic/mu/terms.hpp"

#include <algorithm>
#include <utility>

#include "checker/logic/mu/actions.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

using FormulaKind = ir::StateFormula::Kind;
using PathKind = ir::RegularFormula::Kind;

/// A quantifier on its way in: for all or any values of `variables` that meet each of `guards`.
struct Pending {
  Side side = Side::all;
  std::vector<ir::Variable> variables;
  std::vector<ir::Expr> guards;
  const ir::StateFormula* source = nullptr;

  bool empty() const { return variables.empty(); }

  /// Takes out the variables of `now`, with the guards that need no others.
  Pending split_off(const VariableSet& now) {
    Pending taken{.side = side, .source = source};
    std::erase_if(variables, [&](const ir::Variable& variable) {
      if (contains(now, variable.id)) taken.variables.push_back(variable);
      return contains(now, variable.id);
    });
    std::erase_if(guards, [&](const ir::Expr& guard) {
      const bool ready = !contains_any(guard->free_variables, variables);
      if (ready) taken.guards.push_back(guard);
      return ready;
    });
    return taken;
  }
};

Side side_of(FormulaKind kind) {
  const bool all = kind == FormulaKind::conjunction || kind == FormulaKind::for_all || kind == FormulaKind::box;
  return all ? Side::all : Side::any;
}

/// A formula of data alone, or its negation, as an expression.
ir::Expr as_condition(const ir::StateFormula& formula, bool negate) {
  if (formula.kind == FormulaKind::value) return negate ? ir::negation(formula.value) : formula.value;
  std::vector<ir::Expr> operands;
  operands.reserve(formula.operands.size());
  for (const ir::StateFormula& operand : formula.operands) operands.push_back(as_condition(operand, negate));
  const bool all = (side_of(formula.kind) == Side::all) != negate;
  if (formula.bound.empty()) return all ? ir::conjunction(operands) : ir::disjunction(operands);
  return ir::make_binder(all ? ir::Op::for_all : ir::Op::exists, ir::bool_sort(), formula.bound, operands,
                         formula.span);
}

bool may_be_empty(const ir::RegularFormula& path) {
  if (path.kind == PathKind::step || path.kind == PathKind::star) return path.kind == PathKind::star;
  return path.kind == PathKind::choice ? std::ranges::any_of(path.operands, may_be_empty)
                                       : std::ranges::all_of(path.operands, may_be_empty);
}

std::span<const ir::RegularFormula> elements_of(const ir::RegularFormula& path) {
  return path.kind == PathKind::sequence ? std::span(path.operands) : std::span(&path, 1);
}

const ir::RegularFormula* last_needed(std::span<const ir::RegularFormula> elements) {
  const auto last = std::find_if_not(elements.rbegin(), elements.rend(), may_be_empty);
  return last == elements.rend() ? nullptr : &*last;
}

class TermCompiler {
 public:
  Terms run(const ir::StateFormula& formula) && {
    out_.root = translate(formula, {});
    find_free_variables();
    find_cycles();
    return std::move(out_);
  }

 private:
  /// What the terms of one box or diamond share.
  struct Modality {
    const ir::StateFormula& formula;
    Side side;
    Priority priority;
    const ir::StateFormula* moved_quantifier;
  };

  TermId add(Term term) {
    source::stop_point();
    const auto all_next = [&](bool Term::*quality) {
      return term.kind != Term::Kind::loop && term.kind != Term::Kind::call &&
             std::ranges::all_of(term.next, [&](TermId next) { return out_[next].*quality; });
    };
    term.is_data = term.kind != Term::Kind::step && all_next(&Term::is_data);
    term.is_local = all_next(term.kind == Term::Kind::step ? &Term::is_data : &Term::is_local);
    out_.terms.push_back(std::move(term));
    return static_cast<TermId>(out_.terms.size() - 1);
  }

  TermId add_value(ir::Expr value, const ir::StateFormula& source) {
    return add({.kind = Term::Kind::value, .condition = std::move(value), .source = &source});
  }

  /// Puts the quantifier down here.
  TermId quantify(Pending pending, TermId body) {
    if (pending.empty()) return body;
    return add({.kind = Term::Kind::quantifier,
                .side = pending.side,
                .next = {body},
                .condition = ir::conjunction(pending.guards),
                .bound = std::move(pending.variables),
                .source = pending.source});
  }

  /// As a guard, the condition lets the solver pick out just the values that decide the quantifier.
  TermId quantify_data(const ir::StateFormula& value, Pending pending) {
    pending.guards.push_back(as_condition(value, pending.side == Side::all));
    const TermId decided = add_value(ir::boolean(wanted_by(pending.side)), value);
    return quantify(std::move(pending), decided);
  }

  TermId translate(const ir::StateFormula& formula, Pending pending) {
    std::erase_if(pending.variables, [&](const ir::Variable& variable) {
      const auto reads_it = [&](const ir::Expr& guard) { return ir::mentions(guard, variable.id); };
      return !contains(references_.of(formula).variables, variable.id) &&
             std::ranges::none_of(pending.guards, reads_it);
    });
    const bool same_side = pending.empty() || pending.side == side_of(formula.kind);
    switch (formula.kind) {
      case FormulaKind::value:
        return pending.empty() ? add_value(formula.value, formula) : quantify_data(formula, std::move(pending));
      case FormulaKind::conjunction:
      case FormulaKind::disjunction:
        return same_side ? distribute(formula, pending) : move_past_guards(formula, std::move(pending));
      case FormulaKind::for_all:
      case FormulaKind::exists:
        return same_side ? widen(formula, std::move(pending)) : quantify(std::move(pending), widen(formula, {}));
      case FormulaKind::box:
      case FormulaKind::diamond:
        return same_side ? modality(formula, std::move(pending)) : quantify(std::move(pending), modality(formula, {}));
      case FormulaKind::recursion:
        return quantify(std::move(pending), call(formula, loops_[formula.level]));
      default:
        return quantify(std::move(pending), fixpoint(formula));
    }
  }

  bool recurses(const ir::StateFormula& formula) { return references_.of(formula).outermost_recursion < loops_.size(); }

  TermId distribute(const ir::StateFormula& junction, const Pending& pending) {
    std::vector<TermId> operands;
    for (const ir::StateFormula& operand : junction.operands) {
      operands.push_back(translate(operand, pending));
      if (junction.kind == FormulaKind::conjunction && !recurses(operand)) {
        operands.back() = add({.kind = Term::Kind::conjunct, .next = {operands.back()}, .source = &operand});
      }
    }
    return add({.kind = Term::Kind::junction,
                .side = side_of(junction.kind),
                .next = std::move(operands),
                .source = &junction,
                .moved_quantifier = pending.empty() ? nullptr : pending.source});
  }

  /// `forall x. val(c) || p || q(x)` becomes `p || forall x where !c. q(x)`, and likewise for `exists`.
  TermId move_past_guards(const ir::StateFormula& junction, Pending pending) {
    const auto join = [&](std::vector<TermId> operands) {
      if (operands.size() == 1) return operands[0];
      return add({.kind = Term::Kind::junction,
                  .side = opponent(pending.side),
                  .next = std::move(operands),
                  .source = &junction,
                  .moved_quantifier = pending.source});
    };
    const bool universal = pending.side == Side::all;
    const bool only_data = references_.of(junction).is_data;
    std::vector<TermId> outside;
    std::vector<const ir::StateFormula*> inside;
    for (const ir::StateFormula& operand : junction.operands) {
      const References::Summary& summary = references_.of(operand);
      if (!contains_any(summary.variables, pending.variables)) {
        outside.push_back(translate(operand, {}));
      } else if (!summary.is_data || (only_data && &operand == &junction.operands.back())) {
        inside.push_back(&operand);
      } else {
        for (const ir::Expr& guard : ir::conjuncts(as_condition(operand, universal))) {
          if (contains_any(guard->free_variables, pending.variables)) {
            pending.guards.push_back(guard);
          } else {
            outside.push_back(add_value(universal ? ir::negation(guard) : guard, operand));
          }
        }
      }
    }
    if (inside.size() == 1) {
      outside.push_back(translate(*inside[0], pending));
    } else {
      std::vector<TermId> operands;
      operands.reserve(inside.size());
      for (const ir::StateFormula* operand : inside) operands.push_back(translate(*operand, {}));
      outside.push_back(quantify(pending, join(std::move(operands))));
    }
    return join(std::move(outside));
  }

  TermId widen(const ir::StateFormula& quantifier, Pending pending) {
    if (pending.empty()) pending = {.side = side_of(quantifier.kind), .source = &quantifier};
    pending.variables.insert(pending.variables.end(), quantifier.bound.begin(), quantifier.bound.end());
    return translate(quantifier.operands[0], std::move(pending));
  }

  /// The lowest priority that lets `winner` win a cycle, and lets no enclosing fixpoint be overruled.
  Priority priority_for(Side winner) const {
    const Priority outer = loops_.empty() ? Priority{0} : out_[loops_.back()].priority;
    return favoured_by(outer) == winner ? outer : static_cast<Priority>(outer + 1);
  }

  TermId call(const ir::StateFormula& formula, TermId loop) {
    return add({.kind = Term::Kind::call, .next = {loop}, .arguments = formula.arguments, .source = &formula});
  }

  TermId fixpoint(const ir::StateFormula& formula) {
    const TermId loop = add({.kind = Term::Kind::loop,
                             .bound = formula.bound,
                             .priority = priority_for(formula.kind == FormulaKind::greatest ? Side::any : Side::all),
                             .source = &formula});
    loops_.push_back(loop);
    const TermId body = translate(formula.operands[0], {});
    loops_.pop_back();
    out_.terms[loop].next = {body};
    out_.terms[loop].side = out_[body].side;
    return call(formula, loop);
  }

  /// `[!a]X` only carries a fixpoint past whatever else happens, so it need not match, only be reached.
  bool only_carries_on(const ir::StateFormula& box) {
    return box.path.kind == PathKind::step && recurses(box.operands[0]) &&
           match_without(box.path.step, [](const ir::ActionFormula&) { return true; }) != Truth::no;
  }

  /// The trigger is all of the path, or if `optional_end` is set, what comes before that element.
  std::optional<TriggerId> add_trigger(const ir::StateFormula& box, const ir::RegularFormula* optional_end) {
    if (box.kind != FormulaKind::box) return std::nullopt;
    Trigger trigger{.box = &box, .path = elements_of(box.path), .outer = outer_trigger_};
    if (optional_end != nullptr) {
      trigger.path = {trigger.path.data(), optional_end};
      trigger.ends_inside_element = optional_end->kind != PathKind::step;
    }
    out_.triggers.push_back(trigger);
    return static_cast<TriggerId>(out_.triggers.size() - 1);
  }

  TermId translate_body(const ir::StateFormula& body, Pending pending, std::optional<TriggerId> trigger) {
    if (!trigger) return translate(body, std::move(pending));
    const std::optional<TriggerId> outer = std::exchange(outer_trigger_, trigger);
    const TermId inner = translate(body, std::move(pending));
    outer_trigger_ = outer;
    return add({.kind = Term::Kind::trigger, .next = {inner}, .trigger = trigger, .source = &body});
  }

  TermId modality(const ir::StateFormula& formula, Pending pending) {
    const Side side = side_of(formula.kind);
    const Modality shared{formula, side, priority_for(opponent(side)), pending.empty() ? nullptr : pending.source};
    const ir::StateFormula& body = formula.operands[0];
    const std::span<const ir::RegularFormula> elements = elements_of(formula.path);
    const bool forbids = body.kind == FormulaKind::value && ir::is_constant(body.value, 0);
    const ir::RegularFormula* optional_end = forbids || only_carries_on(formula) ? last_needed(elements) : nullptr;
    const std::optional<TriggerId> trigger = add_trigger(formula, optional_end);

    // A single step binds the variables that it mentions. Anything longer that mentions one stops them all.
    std::vector<Pending> bound_at(elements.size());
    for (std::size_t i = 0; i < elements.size() && !pending.empty(); ++i) {
      const VariableSet used = free_variables(elements[i]);
      if (!contains_any(used, pending.variables)) continue;
      bound_at[i] = elements[i].kind == PathKind::step ? pending.split_off(used) : std::exchange(pending, {});
    }
    TermId rest = translate_body(body, std::move(pending), optional_end != nullptr ? std::nullopt : trigger);
    for (std::size_t i = elements.size(); i-- > 0;) {
      rest = path(shared, elements[i], rest, &elements[i] == optional_end ? trigger : std::nullopt);
      if (elements[i].kind == PathKind::step) {
        out_.terms[rest].condition = ir::conjunction(bound_at[i].guards);
        out_.terms[rest].bound = std::move(bound_at[i].variables);
      } else {
        rest = quantify(std::move(bound_at[i]), rest);
      }
    }
    return rest;
  }

  TermId add_piece(const Modality& shared, Term term) {
    term.side = shared.side;
    term.source = &shared.formula;
    term.moved_quantifier = shared.moved_quantifier;
    return add(std::move(term));
  }

  /// `regular`, and then `rest`. The steps that can end it get `trigger`.
  TermId path(const Modality& shared, const ir::RegularFormula& regular, TermId rest,
              std::optional<TriggerId> trigger) {
    if (regular.kind == PathKind::step) {
      return add_piece(shared, {.kind = Term::Kind::step,
                                .next = {rest},
                                .condition = ir::boolean(true),
                                .action = &regular.step,
                                .trigger = trigger});
    }
    if (regular.kind == PathKind::sequence) {
      const ir::RegularFormula* last = trigger ? last_needed(regular.operands) : nullptr;
      for (auto element = regular.operands.rbegin(); element != regular.operands.rend(); ++element) {
        rest = path(shared, *element, rest, &*element == last ? trigger : std::nullopt);
      }
      return rest;
    }
    if (regular.kind == PathKind::choice) {
      std::vector<TermId> options;
      options.reserve(regular.operands.size());
      for (const ir::RegularFormula& option : regular.operands) options.push_back(path(shared, option, rest, trigger));
      return add_piece(shared, {.kind = Term::Kind::junction, .next = std::move(options)});
    }
    const TermId loop = add_piece(shared, {.kind = Term::Kind::loop, .priority = shared.priority});
    const auto leave_or = [&](TermId again) {
      return add_piece(shared, {.kind = Term::Kind::junction, .next = {rest, again}});
    };
    const TermId body = regular.kind == PathKind::star ? leave_or(path(shared, regular.operands[0], loop, trigger))
                                                       : path(shared, regular.operands[0], leave_or(loop), trigger);
    out_.terms[loop].next = {body};
    return loop;
  }

  /// Returns whether it found more.
  bool update_free_variables(Term& term) const {
    VariableSet free = term.free;
    for (const TermId next : term.next) add_all(free, out_[next].free);
    if (term.kind == Term::Kind::call) remove_all(free, out_[term.next[0]].bound);
    for (const ir::Expr& argument : term.arguments) add_all(free, argument->free_variables);
    if (term.kind != Term::Kind::loop) remove_all(free, term.bound);
    return std::exchange(term.free, free) != free;
  }

  void find_free_variables() {
    std::vector<TermId> queue;
    for (TermId id = 0; id < out_.terms.size(); ++id) {
      Term& term = out_.terms[id];
      if (term.condition) term.free = term.condition->free_variables;
      if (term.action != nullptr) add_all(term.free, free_variables(*term.action));
      remove_all(term.free, term.bound);
      queue.push_back(id);
    }
    const Digraph users = reversed(term_graph());
    for (std::size_t next = 0; next < queue.size(); ++next) {
      source::stop_point();
      if (!update_free_variables(out_.terms[queue[next]])) continue;
      for (const TermId user : users.successors(queue[next])) queue.push_back(user);
    }
  }

  Digraph term_graph() const {
    Digraph graph;
    for (const Term& term : out_.terms) {
      graph.targets.insert(graph.targets.end(), term.next.begin(), term.next.end());
      graph.end_vertex();
    }
    return graph;
  }

  void find_cycles() {
    const Digraph graph = term_graph();
    const Components components = strong_components(graph);
    for (TermId id = 0; id < graph.size(); ++id) {
      if (components.has_cycle(graph, components.of[id])) out_.terms[id].cycle = components.of[id];
    }
  }

  Terms out_;
  References references_;
  /// The fixpoints around the formula at hand, by level.
  std::vector<TermId> loops_;
  std::optional<TriggerId> outer_trigger_;
};

}  // namespace

Terms compile(const ir::StateFormula& formula) { return TermCompiler().run(formula); }

}  // namespace railcheck::logic::mu
