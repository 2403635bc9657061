#include "frontend/mcrl2/invariant/check.hpp"

#include <algorithm>

#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/terms.hpp"

namespace railcheck::mcrl2 {
namespace {

using syntax::Node;

/// A parameter of one instance.
struct Candidate {
  const ObservedInstance* owner;
  const WatchedParameter* parameter;
};

/// How an invariant picks instances: `P`, `P(arguments)` or `instance(P, number)`.
struct Selector {
  std::string process;
  std::vector<Node> arguments;
  bool by_number = false;
};

/// Replaces each reference to a parameter by a variable, or by a variable applied to the arguments that pick the
/// instance. The type checker then needs to know nothing of processes.
class InvariantChecker {
 public:
  InvariantChecker(const Declarations& declarations, const std::vector<ObservedInstance>& instances,
                   source::Diagnostics& diagnostics)
      : declarations_(declarations), instances_(instances), diagnostics_(diagnostics) {}

  ir::Expr check(Node condition) {
    rewrite(condition);
    const ir::Expr typed = declarations_.data(condition, scope_, ir::bool_sort());
    if (scope_.empty()) {
      diagnostics_.warning("constant-invariant", condition.span,
                           "this invariant reads no process parameter, so it is the same in every state");
    }
    ir::Expr holds = ir::fold_constants(resolved(typed));
    const ir::Expr all_known = ir::conjunction(have_values_);
    if (ir::is_constant(all_known, 1)) return holds;
    // While a parameter has no value yet, only what is false whatever that value may be counts as a violation.
    const ir::Expr refuted = ir::make(ir::Op::is_true, ir::bool_sort(), {ir::negation(holds)});
    return ir::conditional(all_known, holds, ir::negation(refuted));
  }

 private:
  struct Reference {
    std::string text;
    std::vector<Candidate> candidates;
    bool by_number = false;
    source::Span span;
  };

  void rewrite(Node& node) {
    const std::size_t outer = bound_.size();
    if (node.kind == syntax::Kind::name) {
      if (!is_bound(node.text)) replace_plain_name(node);
    } else if (node.kind == syntax::Kind::binder || node.kind == syntax::Kind::comprehension) {
      for (const Node& typed : std::span(node.children).first(node.children.size() - 1)) {
        for (const Node& name : std::span(typed.children).first(typed.children.size() - 1)) bound_.push_back(name.text);
      }
      rewrite(node.children.back());
    } else if (node.kind == syntax::Kind::where) {
      for (Node& assignment : std::span(node.children).subspan(1)) rewrite(assignment.children[1]);
      for (const Node& assignment : std::span(node.children).subspan(1)) bound_.push_back(assignment[0].text);
      rewrite(node.children[0]);
    } else if (std::optional<Selector> selector =
                   node.is(syntax::Kind::infix, ".") ? selector_of(node[0]) : std::nullopt) {
      replace_qualified(node, std::move(*selector));
    } else {
      const bool names_function = node.kind == syntax::Kind::application && is_function_name(node[0]);
      for (Node& child : std::span(node.children).subspan(names_function ? 1 : 0)) rewrite(child);
    }
    bound_.resize(outer);
  }

  bool is_bound(const std::string& name) const { return std::find(bound_.begin(), bound_.end(), name) != bound_.end(); }

  /// As in a process, a parameter hides a function only if it can be applied itself.
  bool is_function_name(const Node& head) const {
    if (head.kind != syntax::Kind::name) return false;
    const std::vector<Candidate> found = candidates("", head.text);
    return std::none_of(found.begin(), found.end(),
                        [](auto& one) { return is_function_sort(one.parameter->watch.sort); });
  }

  /// Of the instances that start as `process` or run it; of all if it is empty.
  std::vector<Candidate> candidates(const std::string& process, const std::string& name) const {
    std::vector<Candidate> found;
    for (const ObservedInstance& owner : instances_) {
      for (const WatchedParameter& parameter : owner.parameters) {
        const bool runs =
            process.empty() || owner.instance.process == process || parameter.watch.processes.contains(process);
        if (runs && (name.empty() || parameter.watch.name == name)) found.push_back({&owner, &parameter});
      }
    }
    return found;
  }

  bool is_process(const Node& name) const {
    const auto starts_as = [&](const ObservedInstance& owner) { return owner.instance.process == name.text; };
    return name.kind == syntax::Kind::name && !is_bound(name.text) &&
           (std::any_of(instances_.begin(), instances_.end(), starts_as) || !candidates(name.text, "").empty());
  }

  std::optional<Selector> selector_of(const Node& node) const {
    if (is_process(node)) return Selector{node.text, {}};
    if (node.kind != syntax::Kind::application) return std::nullopt;
    if (is_process(node[0])) return Selector{node[0].text, {node.children.begin() + 1, node.children.end()}};
    if (node[0].is(syntax::Kind::name, "instance") && node.children.size() == 3 && is_process(node[1])) {
      return Selector{node[1].text, {node[2]}, true};
    }
    return std::nullopt;
  }

  void replace_plain_name(Node& name) {
    std::vector<Candidate> found = candidates("", name.text);
    if (!found.empty()) name = stand_in({name.text, std::move(found), false, name.span}, {});
  }

  /// `P.f(x)` is parsed as `P.(f(x))`, so the parameter is the innermost head on the right.
  void replace_qualified(Node& node, Selector selector) {
    Node right = std::move(node.children[1]);
    Node* name = &right;
    for (; name->kind == syntax::Kind::application || name->kind == syntax::Kind::update;
         name = name->children.data()) {
      for (Node& argument : std::span(name->children).subspan(1)) rewrite(argument);
    }
    std::vector<Candidate> found =
        name->kind == syntax::Kind::name ? candidates(selector.process, name->text) : std::vector<Candidate>{};
    if (found.empty()) {
      throw source::InputError("unknown-name", name->span,
                               "`" + selector.process + "` never has a parameter " + quoted(name->span));
    }
    for (Node& argument : selector.arguments) rewrite(argument);
    const source::Span span{node.span.file, node.span.begin, name->span.end};
    *name = stand_in({selector.process + "." + name->text, std::move(found), selector.by_number, span},
                     std::move(selector.arguments));
    right.span = node.span;
    node = std::move(right);
  }

  Node stand_in(Reference reference, std::vector<Node> arguments) {
    check_distinct(reference, arguments.size());
    const Candidate& first = reference.candidates.front();
    std::vector<ir::Sort> domain;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const ir::Sort sort = reference.by_number ? ir::int_sort() : first.owner->instance.arguments[i]->sort;
      domain.push_back(ir::is_number_sort(sort) ? ir::real_sort() : sort);
    }
    const ir::Sort sort = first.parameter->watch.sort;
    const std::string name = reference.text + std::string(scope_.size() + 1, ' ');
    scope_.push_back(ir::fresh_variable(
        name, domain.empty() ? sort : declarations_.symbols().signature->function_sort(domain, sort)));
    Node variable{syntax::Kind::name, 0, name, {}, reference.span};
    const source::Span span = reference.span;
    references_.emplace(scope_.back().id, std::pair(std::move(reference), !arguments.empty()));
    if (arguments.empty()) return variable;
    arguments.insert(arguments.begin(), std::move(variable));
    return syntax::make_node(syntax::Kind::application, "", std::move(arguments), span);
  }

  /// The reference must lead to one value of one sort, whatever its arguments are.
  static void check_distinct(const Reference& reference, std::size_t argument_count) {
    std::set<std::vector<ir::Value>> seen;
    const auto fail = [&](const std::string& why) {
      throw source::InputError("ambiguous-parameter", reference.span, quoted(reference.span) + why);
    };
    const Candidate& first = reference.candidates.front();
    for (const Candidate& candidate : reference.candidates) {
      const Instance& instance = candidate.owner->instance;
      const Watch& watch = candidate.parameter->watch;
      if (watch.ambiguous) fail(" is ambiguous: parallel processes inside `" + instance.name + "` each have one");
      if (!reference.by_number && instance.arguments.size() < argument_count)
        fail(" has more arguments than `" + instance.name + "` starts with");
      std::vector<ir::Value> key;
      for (std::size_t i = 0; i < argument_count; ++i) {
        key.push_back(reference.by_number ? static_cast<ir::Value>(seen.size()) : instance.arguments[i]->value);
      }
      if (!seen.insert(key).second || watch.sort != first.parameter->watch.sort) {
        fail(" is ambiguous; write " + spelling(first) + " or " + spelling(candidate));
      }
    }
  }

  static std::string spelling(const Candidate& candidate) {
    const Instance& instance = candidate.owner->instance;
    const Watch& watch = candidate.parameter->watch;
    const auto same_name = [&](const WatchedParameter& other) { return other.watch.name == watch.name; };
    const std::vector<WatchedParameter>& all = candidate.owner->parameters;
    if (std::count_if(all.begin(), all.end(), same_name) > 1)
      return "`" + *watch.processes.begin() + "." + watch.name + "`";
    const std::size_t number = instance.name.find('#');
    if (number == std::string::npos) return "`" + instance.name + "." + watch.name + "`";
    return "`instance(" + instance.process + ", " + instance.name.substr(number + 1) + ")." + watch.name + "`";
  }

  /// Puts slots in the place of the stand-ins.
  ir::Expr resolved(const ir::Expr& expr) {
    const ir::Expr& head = expr->op == ir::Op::apply ? expr->operands[0] : expr;
    const auto found = head->op == ir::Op::variable ? references_.find(head->index) : references_.end();
    if (found != references_.end() && found->second.second == (head != expr)) {
      ExprList arguments;
      for (std::size_t i = 1; i < expr->operands.size(); ++i) arguments.push_back(resolved(expr->operands[i]));
      return selection(found->second.first, arguments, expr->sort);
    }
    if (expr->free_variables.empty()) return expr;
    ir::ExprNode node = *expr;
    node.free_variables.clear();
    for (ir::Expr& operand : node.operands) operand = resolved(operand);
    return ir::make(std::move(node));
  }

  ir::Expr selection(const Reference& reference, const ExprList& arguments, ir::Sort sort) {
    const auto undefined = [&](const ExprList& operands) {
      return ir::make({.op = ir::Op::undefined,
                       .sort = sort,
                       .operands = operands,
                       .name = reference.text,
                       .span = reference.span});
    };
    ir::Expr result;
    for (std::size_t i = reference.candidates.size(); i-- > 0;) {
      const Candidate& candidate = reference.candidates[i];
      ExprList matches;
      for (std::size_t k = 0; k < arguments.size(); ++k) {
        matches.push_back(ir::equality(arguments[k], reference.by_number
                                                         ? ir::constant(static_cast<ir::Value>(i + 1), ir::pos_sort())
                                                         : candidate.owner->instance.arguments[k]));
      }
      const ir::Expr selected = ir::fold_constants(ir::conjunction(matches));
      if (ir::is_constant(selected, 0)) continue;
      note_late_value(candidate, reference);
      const ir::Expr value = ir::conditional(candidate.parameter->has_value, candidate.parameter->value, undefined({}));
      result = ir::conditional(selected, value, result ? result : undefined(arguments));
    }
    if (!result) throw source::InputError("unknown-name", reference.span, "no instance fits " + quoted(reference.span));
    return result;
  }

  void note_late_value(const Candidate& candidate, const Reference& reference) {
    if (ir::is_constant(candidate.parameter->has_value, 1)) return;
    have_values_.push_back(candidate.parameter->has_value);
    diagnostics_.warning("late-parameter", reference.span,
                         quoted(reference.span) + " has no value until `" + candidate.owner->instance.name +
                             "` reaches `" + *candidate.parameter->watch.processes.begin() +
                             "`; the invariant says nothing of it before then");
  }

  const Declarations& declarations_;
  const std::vector<ObservedInstance>& instances_;
  source::Diagnostics& diagnostics_;
  std::vector<std::string> bound_;
  Scope scope_;
  /// By the stand-in's id, with whether it takes arguments.
  std::map<std::uint32_t, std::pair<Reference, bool>> references_;
  ExprList have_values_;
};

}  // namespace

std::vector<ir::Invariant> check_invariants(const std::vector<InvariantGroup>& groups, const Declarations& declarations,
                                            const std::vector<ObservedInstance>& instances,
                                            source::Diagnostics& diagnostics) {
  std::vector<ir::Invariant> invariants;
  for (const InvariantGroup& group : groups) {
    Declarations own(declarations);
    source::Diagnostics of_declarations;
    own.add(group.declarations, of_declarations);
    for (const source::Diagnostic& diagnostic : of_declarations.all()) diagnostics.add(diagnostic);
    if (of_declarations.has_errors()) continue;
    for (const WrittenInvariant& written : group.invariants) {
      report_errors(diagnostics, [&] {
        const ir::Expr condition = InvariantChecker(own, instances, diagnostics).check(written.condition);
        invariants.push_back({written.name, condition, written.condition.span});
      });
    }
  }
  return invariants;
}

}  // namespace railcheck::mcrl2
