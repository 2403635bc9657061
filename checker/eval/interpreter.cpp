#include "checker/eval/interpreter.hpp"

#include <algorithm>

#include "frontend/ir/enumerate.hpp"
#include "frontend/ir/print.hpp"
#include "frontend/ir/undefined.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::eval {
namespace {

[[noreturn]] void report_undefined(ir::Value partial, const source::Span& user, const std::string& use) {
  const ir::UndefinedTerm term = ir::describe_undefined(partial);
  throw source::InputError("undefined-term", term.span ? term.span : user,
                           "`" + term.text + "` has no value, and " + use + " needs it");
}

source::Span span_of(const ir::System& system, const ir::Rule& rule) {
  return rule.span || rule.summands.empty() ? rule.span : system.summands[rule.summands[0]].span;
}

[[noreturn]] void report_unbounded(const ir::System& system, const ir::Rule& rule) {
  const auto endless = std::find_if(rule.variables.begin(), rule.variables.end(),
                                    [](const ir::Variable& variable) { return !ir::is_listable(variable.sort); });
  const ir::Variable& variable = endless == rule.variables.end() ? rule.variables[0] : *endless;
  const std::string example = ir::is_integer_sort(variable.sort) ? " < 10" : " in [...]";
  throw source::InputError("unbounded-sum", span_of(system, rule),
                           "the sum over `" + variable.name + ": " + variable.sort->name +
                               "` has too many values to try; bound it with a condition such as `(" + variable.name +
                               example + ") ->`, or let a partner in `comm` supply the value");
}

ir::Label label_of(const ir::System& system, const ir::Rule& rule, const std::vector<ir::ActionTerm>& terms,
                   ir::Evaluator& evaluator) {
  ir::Label label;
  for (const ir::ActionTerm& term : terms) {
    ir::Action& action = label.emplace_back();
    action.id = term.action;
    for (const ir::Expr& argument : term.arguments) {
      action.arguments.push_back(evaluator.evaluate(argument));
      if (&terms == &rule.actions && !ir::is_showable(action.arguments.back())) {
        report_undefined(action.arguments.back(), span_of(system, rule),
                         "the action `" + system.actions[term.action].name + "`");
      }
    }
  }
  ir::normalise(label);
  return label;
}

ir::State target_of(const ir::Rule& rule, const ir::State& source, ir::Evaluator& evaluator) {
  if (rule.fault) return {{}, true};
  ir::State target = source;
  for (const ir::Assignment& assignment : rule.assignments) {
    target.values[assignment.slot] = evaluator.evaluate(assignment.value);
  }
  return target;
}

}  // namespace

ir::State initial_state(const ir::System& system) {
  ir::State state;
  for (const ir::Slot& slot : system.slots) state.values.push_back(slot.initial);
  return state;
}

void append_steps(const ir::System& system, ir::RuleId id, const ir::State& state, std::vector<Step>& steps) {
  if (state.error) return;
  const ir::Rule& rule = system.rules[id];
  ir::Evaluator evaluator(state.values);
  const auto take = [&](ir::Value guard) {
    if (guard != 1) report_undefined(guard, span_of(system, rule), "a condition");
    steps.push_back({id, label_of(system, rule, rule.actions, evaluator),
                     label_of(system, rule, rule.hidden, evaluator), target_of(rule, state, evaluator)});
    return true;
  };
  if (rule.variables.empty()) {
    if (const ir::Value guard = evaluator.evaluate(rule.guard); guard != 0) take(guard);
  } else if (ir::for_each_solution(evaluator, rule.variables, rule.guard, take) == ir::Enumerated::unbounded) {
    report_unbounded(system, rule);
  }
}

std::vector<Step> successors(const ir::System& system, const ir::State& state) {
  std::vector<Step> steps;
  for (ir::RuleId rule = 0; rule < system.rules.size(); ++rule) append_steps(system, rule, state, steps);
  return steps;
}

bool holds(const ir::Expr& condition, const ir::State& state) {
  const ir::Value value = ir::evaluate(condition, state.values);
  if (ir::is_undefined(value)) report_undefined(value, condition->span, "a condition");
  return value != 0;
}

bool is_deadlock(const ir::System& system, const ir::State& state) {
  return !state.error && successors(system, state).empty() && !holds(system.finished, state);
}

ir::State state_after(const ir::System& system, const Trace& trace, std::size_t steps) {
  return steps == 0 ? initial_state(system) : trace.steps[steps - 1].target;
}

bool replays(const ir::System& system, const Trace& trace) {
  for (std::size_t i = 0; i < trace.steps.size(); ++i) {
    const Step& claimed = trace.steps[i];
    if (claimed.rule >= system.rules.size()) return false;
    std::vector<Step> possible;
    append_steps(system, claimed.rule, state_after(system, trace, i), possible);
    const auto matches = [&](const Step& step) { return step.label == claimed.label && step.target == claimed.target; };
    if (std::none_of(possible.begin(), possible.end(), matches)) return false;
  }
  return !trace.loop_start ||
         (*trace.loop_start <= trace.steps.size() &&
          state_after(system, trace, *trace.loop_start) == state_after(system, trace, trace.steps.size()));
}

}  // namespace railcheck::eval
