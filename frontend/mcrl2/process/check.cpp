#include <algorithm>

#include "frontend/mcrl2/process/process.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/sorts.hpp"
#include "frontend/mcrl2/types/terms.hpp"

namespace railcheck::mcrl2 {
namespace {

std::vector<ir::Sort> parameter_sorts(const ProcessEquation& equation) {
  std::vector<ir::Sort> sorts;
  sorts.reserve(equation.parameters.size());
  for (const ir::Variable& parameter : equation.parameters) sorts.push_back(parameter.sort);
  return sorts;
}

bool is_single_step(const Process& process) {
  using Kind = Process::Kind;
  const bool passes_on = process.kind == Kind::action || process.kind == Kind::delta || process.kind == Kind::choice ||
                         process.kind == Kind::sum || process.kind == Kind::condition ||
                         process.kind == Kind::synchronise;
  return passes_on && std::all_of(process.operands.begin(), process.operands.end(),
                                  [](const Process* operand) { return operand->single_step; });
}

class ProcessChecker {
 public:
  ProcessChecker(Symbols& symbols, ProcessSpecification& into, source::Diagnostics& diagnostics)
      : symbols_(symbols), into_(into), diagnostics_(diagnostics), terms_(symbols, {}) {}

  ProcessEquation& declare(const syntax::Node& node, const std::set<std::string>& observed) {
    ProcessEquation& equation = into_.equations.emplace_back(
        ProcessEquation{node[0].text, node[0].span, declare_variables(symbols_, node[1].children)});
    const std::vector<ir::Sort> sorts = parameter_sorts(equation);
    std::vector<const ProcessEquation*>& named = equations_[equation.name];
    const bool repeated =
        std::any_of(named.begin(), named.end(), [&](auto* other) { return parameter_sorts(*other) == sorts; });
    if (repeated || symbols_.find_action(equation.name, sorts)) {
      throw source::InputError("duplicate-declaration", equation.span,
                               "there is already " + std::string(repeated ? "a process" : "an action") + " `" +
                                   equation.name + "` with these parameters");
    }
    named.push_back(&equation);
    for (const ir::Variable& parameter : equation.parameters) {
      variables_[parameter.id] = &parameter;
      if (observed.contains(parameter.name)) equation.observed.push_back(&parameter);
    }
    return equation;
  }

  void define(ProcessEquation& equation, const syntax::Node& body) {
    owner_ = &equation;
    terms_.scope() = equation.parameters;
    equation.body = check(body);
  }

 private:
  /// A part with an error becomes delta, so that the other parts are still checked.
  const Process* check(const syntax::Node& node) {
    Process& process = add(node.span);
    const std::size_t scope_size = terms_.scope().size();
    if (!report_errors(diagnostics_, [&] { fill(process, node); })) process = {Process::Kind::delta, node.span};
    terms_.scope().resize(scope_size);
    return finish(process);
  }

  Process& add(const source::Span& span) { return into_.processes.emplace_back(Process{Process::Kind::delta, span}); }

  void fill(Process& process, const syntax::Node& node) {
    const std::span<const syntax::Node> children = node.children;
    switch (node.kind) {
      case syntax::Kind::name:
        if (node.text == "tau") process.kind = Process::Kind::action;
        if (node.text != "tau" && node.text != "delta") fill_named(process, node, {});
        return;
      case syntax::Kind::application:
        return fill_named(process, node[0], children.subspan(1));
      case syntax::Kind::assigning_call:
        return fill_assigning_call(process, node);
      case syntax::Kind::binder:
        return fill_sum(process, node);
      case syntax::Kind::condition:
        process.kind = Process::Kind::condition;
        process.operands = check_all(children.subspan(1));
        process.condition_span = node[0].span;
        process.data = {terms_.check(node[0], ir::bool_sort())};
        return;
      case syntax::Kind::action_operator:
        process.kind = Process::Kind::action_operator;
        process.operands = {check(node[1])};
        process.action_operator = &into_.operators.emplace_back(check_action_operator(node, symbols_));
        return;
      default:
        return fill_infix(process, node);
    }
  }

  std::vector<const Process*> check_all(std::span<const syntax::Node> nodes) {
    std::vector<const Process*> processes;
    for (const syntax::Node& node : nodes) processes.push_back(check(node));
    return processes;
  }

  void fill_sum(Process& process, const syntax::Node& node) {
    if (node.text == "dist") {
      throw source::InputError("unsupported", node.span,
                               "probability (`dist`) is not supported; `sum` checks every outcome instead");
    }
    process.kind = Process::Kind::sum;
    process.bound = declare_variables(symbols_, std::span(node.children).first(node.children.size() - 1));
    for (const ir::Variable& variable : process.bound) {
      variables_[variable.id] = &variable;
      terms_.scope().push_back(variable);
    }
    process.operands = {check(node.children.back())};
  }

  void fill_infix(Process& process, const syntax::Node& node) {
    using Kind = Process::Kind;
    if (node.text == "@" || node.text == "<<") {
      throw source::InputError("unsupported", node[1].span,
                               "time (`" + node.text + "`) is not supported; model the clock with a `tick` action");
    }
    process.operands = check_all(node.children);
    process.kind = node.text == "+"     ? Kind::choice
                   : node.text == "."   ? Kind::sequence
                   : node.text == "||"  ? Kind::parallel
                   : node.text == "||_" ? Kind::left_merge
                                        : Kind::synchronise;
    if (process.kind == Kind::sequence) nest_to_the_right(process);
    if (process.kind == Kind::synchronise) join_actions(process);
  }

  void nest_to_the_right(Process& sequence) {
    std::vector<const Process*>& operands = sequence.operands;
    for (; operands.size() > 2; operands.pop_back()) {
      const Process*& left = operands[operands.size() - 2];
      Process& rest = add({left->span.file, left->span.begin, sequence.span.end});
      rest.kind = Process::Kind::sequence;
      rest.operands = {left, operands.back()};
      left = finish(rest);
    }
  }

  static void join_actions(Process& process) {
    const auto is_action = [](const Process* operand) { return operand->kind == Process::Kind::action; };
    if (!std::all_of(process.operands.begin(), process.operands.end(), is_action)) return;
    process.kind = Process::Kind::action;
    for (const Process* operand : std::exchange(process.operands, {})) {
      process.actions.insert(process.actions.end(), operand->actions.begin(), operand->actions.end());
    }
  }

  void fill_named(Process& process, const syntax::Node& name, std::span<const syntax::Node> arguments) {
    const std::vector<const ProcessEquation*>& equations = equations_named(name.text);
    const auto actions = symbols_.action_ids.find(name.text);
    std::vector<std::vector<ir::Sort>> overloads;
    overloads.reserve(equations.size());
    for (const ProcessEquation* equation : equations) overloads.push_back(parameter_sorts(*equation));
    if (actions != symbols_.action_ids.end()) {
      for (const ir::ActionId id : actions->second) overloads.push_back(symbols_.actions[id].parameters);
    }
    if (overloads.empty()) fail_unknown(name, "action or process");
    TermChecker::Choice choice = terms_.choose(name.text, overloads, arguments, process.span);
    if (choice.overload < equations.size()) {
      process.kind = Process::Kind::call;
      process.callee = equations[choice.overload];
      process.data = std::move(choice.arguments);
    } else {
      process.kind = Process::Kind::action;
      process.actions = {{actions->second[choice.overload - equations.size()], std::move(choice.arguments)}};
    }
  }

  const std::vector<const ProcessEquation*>& equations_named(const std::string& name) const {
    static const std::vector<const ProcessEquation*> none;
    const auto found = equations_.find(name);
    return found == equations_.end() ? none : found->second;
  }

  [[noreturn]] void fail_unknown(const syntax::Node& name, const std::string& what) const {
    std::vector<std::string> candidates = names_in(equations_);
    for (const auto& action : symbols_.action_ids) candidates.push_back(action.first);
    const bool is_data = terms_.find_variable(name.text) || !symbols_.overloads(name.text).empty();
    throw source::InputError("unknown-name", name.span,
                             "unknown " + what + " `" + name.text + "`" +
                                 (is_data ? "; it is data, which needs `->` after it to be a condition"
                                          : source::did_you_mean(name.text, candidates)));
  }

  /// Of several processes with this name, the one being defined goes first.
  void fill_assigning_call(Process& process, const syntax::Node& node) {
    std::vector<const ProcessEquation*> candidates = equations_named(node[0].text);
    if (candidates.empty()) fail_unknown(node[0], "process");
    std::stable_partition(candidates.begin(), candidates.end(), [&](auto* equation) { return equation == owner_; });
    std::stable_partition(candidates.begin(), candidates.end(), [&](auto* equation) {
      source::Diagnostics ignored;
      return candidates.size() == 1 || report_errors(ignored, [&] { assigned_arguments(*equation, node); });
    });
    process.kind = Process::Kind::call;
    process.callee = candidates.front();
    process.data = assigned_arguments(*process.callee, node);
  }

  ExprList assigned_arguments(const ProcessEquation& callee, const syntax::Node& node) {
    std::vector<std::string> names;
    names.reserve(callee.parameters.size());
    for (const ir::Variable& parameter : callee.parameters) names.push_back(parameter.name);
    ExprList arguments(names.size());
    for (const syntax::Node& assignment : std::span(node.children).subspan(1)) {
      const std::string& name = assignment[0].text;
      const auto index = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
      if (index == names.size()) {
        throw source::InputError(
            "unknown-name", assignment[0].span,
            "`" + callee.name + "` has no parameter `" + name + "`" + source::did_you_mean(name, names));
      }
      if (arguments[index]) throw source::InputError("type", assignment[0].span, "`" + name + "` is assigned twice");
      arguments[index] = terms_.check(assignment[1], callee.parameters[index].sort);
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!arguments[i]) arguments[i] = unchanged_argument(callee, callee.parameters[i], node.span);
    }
    return arguments;
  }

  /// A parameter without an assignment gets whatever its name means here.
  ir::Expr unchanged_argument(const ProcessEquation& callee, const ir::Variable& parameter, const source::Span& span) {
    const ir::Variable* variable = terms_.find_variable(parameter.name);
    if (variable && converts(variable->sort, parameter.sort) && keeps_meaning(variable->sort, parameter.sort)) {
      return ir::read_variable(*variable);
    }
    throw source::InputError("type", span,
                             "`" + callee.name + "` needs a value for `" + parameter.name + ": " +
                                 parameter.sort->name + "`, and there is no such variable here");
  }

  const Process* finish(Process& process) {
    process.owner = owner_;
    process.single_step = is_single_step(process);
    std::set<std::uint32_t> ids;
    const auto add_free = [&](const ExprList& exprs) {
      for (const ir::Expr& expr : exprs) ids.insert(expr->free_variables.begin(), expr->free_variables.end());
    };
    add_free(process.data);
    for (const ir::ActionTerm& action : process.actions) add_free(action.arguments);
    for (const ir::Variable* variable : owner_->observed) ids.insert(variable->id);
    for (const Process* operand : process.operands) {
      for (const ir::Variable* variable : operand->free) ids.insert(variable->id);
    }
    for (const ir::Variable& variable : process.bound) ids.erase(variable.id);
    for (const std::uint32_t id : ids) process.free.push_back(variables_.at(id));
    return &process;
  }

  Symbols& symbols_;
  ProcessSpecification& into_;
  source::Diagnostics& diagnostics_;
  TermChecker terms_;
  std::map<std::string, std::vector<const ProcessEquation*>> equations_;
  std::map<std::uint32_t, const ir::Variable*> variables_;
  const ProcessEquation* owner_ = nullptr;
};

}  // namespace

void check_processes(const syntax::Specification& specification, Symbols& symbols,
                     const std::set<std::string>& observed, ProcessSpecification& into,
                     source::Diagnostics& diagnostics) {
  ProcessChecker checker(symbols, into, diagnostics);
  std::vector<std::pair<ProcessEquation*, const syntax::Node*>> bodies;
  bool declared = true;
  for (const syntax::Node& node : specification) {
    if (node.kind == syntax::Kind::process_equation) {
      declared &= report_errors(diagnostics, [&] { bodies.emplace_back(&checker.declare(node, observed), &node[2]); });
    } else if (node.kind == syntax::Kind::initial_process) {
      if (into.initial) diagnostics.error("duplicate-declaration", node.span, "a model has only one `init`");
      bodies.emplace_back(&into.equations.emplace_back(ProcessEquation{"init", node.span}), node.children.data());
      into.initial = bodies.back().first;
    }
  }
  if (!declared) return;
  for (const auto& [equation, body] : bodies) checker.define(*equation, *body);
  classify_processes(into);
  for (const ir::ActionDeclaration& action : symbols.actions) {
    into.action_names.push_back(symbols.action_ids.at(action.name).front());
  }
}

}  // namespace railcheck::mcrl2
