#include "frontend/mcrl2/process/thread.hpp"

#include <algorithm>

#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

/// How many calls may follow each other without an action between them.
constexpr std::size_t max_unguarded_calls = 2'000;

[[noreturn]] void fail_unguarded(const Process& call) {
  if (!call.callee) fail_unguarded(*call.operands[0]);
  throw source::InputError("unguarded-recursion", call.span,
                           "`" + call.callee->name + "` can call itself here without doing an action first");
}

/// What a call calls, or what both branches of a condition do, as in `c -> P(0) <> P(n + 1)`. Null if there is none.
const ProcessEquation* certain_callee(const Process& process) {
  if (process.kind != Process::Kind::condition || process.operands.size() != 2) return process.callee;
  const ProcessEquation* callee = certain_callee(*process.operands[0]);
  return callee && callee == certain_callee(*process.operands[1]) ? callee : nullptr;
}

/// Moves the conditions into the arguments, so that no state stands between a step and the call that follows it.
ir::Substitution certain_arguments(const Process& process, const ProcessEquation& callee,
                                   const ir::Substitution& values) {
  if (process.callee) return arguments_of(process, values);
  const ir::Expr condition = instantiate(process.data[0], values);
  const auto of_branch = [&](std::size_t branch) {
    return certain_arguments(*process.operands[branch], callee, values);
  };
  if (ir::is_constant(condition, 0)) return of_branch(1);
  ir::Substitution arguments = of_branch(0);
  if (ir::is_constant(condition, 1)) return arguments;
  const ir::Substitution otherwise = of_branch(1);
  for (const ir::Variable& parameter : callee.parameters) {
    ir::Expr& value = arguments.variables.at(parameter.id);
    const ir::Expr& other = otherwise.variables.at(parameter.id);
    if (value == other) continue;
    value = ir::make(ir::Op::if_then_else, parameter.sort, {condition, value, other}, process.condition_span);
  }
  return arguments;
}

void settle_within(Thread& thread, std::vector<const ProcessEquation*> entered) {
  while (!thread.empty() && thread.back().branches.empty()) {
    const Process& process = *thread.back().process;
    const bool splits = process.kind == Process::Kind::sequence && !process.operands[0]->single_step;
    const bool forks = process.kind == Process::Kind::parallel || process.kind == Process::Kind::action_operator;
    const ProcessEquation* callee = certain_callee(process);
    if (!splits && !forks && !callee) break;
    const ir::Substitution values = values_in(thread.back());
    if (callee) {
      if (std::find(entered.begin(), entered.end(), callee) != entered.end()) fail_unguarded(process);
      entered.push_back(callee);
      thread.back() = make_frame(*callee->body, certain_arguments(process, *callee, values));
    } else if (splits) {
      thread.back() = make_frame(*process.operands[1], values);
      thread.push_back(make_frame(*process.operands[0], values));
    } else {
      thread.back().values.clear();
      for (const Process* operand : process.operands) {
        settle_within(thread.back().branches.emplace_back(Thread{make_frame(*operand, values)}), entered);
      }
    }
  }
  const auto endless =
      std::find_if(thread.rbegin(), thread.rend(), [](auto& frame) { return !frame.process->may_end; });
  if (endless != thread.rend()) thread.erase(thread.begin(), endless.base() - 1);
}

/// A composition whose branches have all ended has ended itself.
Thread under_way(const Process& composition, std::vector<Thread> branches) {
  if (std::all_of(branches.begin(), branches.end(), [](const Thread& branch) { return branch.empty(); })) return {};
  return {Frame{&composition, {}, std::move(branches)}};
}

class Expander {
 public:
  explicit Expander(const Composer& composer) : composer_(composer) {}

  Steps of_thread(const Thread& thread, const Filter& filter) {
    Steps steps;
    if (thread.empty()) return steps;
    const Step before{{}, {thread.begin(), thread.end() - 1}, {}};
    const Frame& head = thread.back();
    if (head.branches.empty()) {
      expand(*head.process, values_in(head), before, {filter, steps});
    } else {
      add_all(of_branches(*head.process, head.branches, filter), before, steps);
    }
    return steps;
  }

 private:
  struct Output {
    const Filter& filter;
    Steps& steps;
  };

  /// `before` has the sums and conditions around `process`, and what follows it.
  void expand(const Process& process, const ir::Substitution& values, const Step& before, const Output& out) {
    source::stop_point();
    check_move_count(std::max(out.steps.possible.size(), ++visits_ / visits_per_step), process.span);
    switch (process.kind) {
      case Process::Kind::delta:
        return;
      case Process::Kind::action:
        return add_action(process, values, before, out.steps);
      case Process::Kind::call:
        return expand_call(process, values, before, out);
      case Process::Kind::choice:
        for (const Process* operand : process.operands) expand(*operand, values, before, out);
        return;
      case Process::Kind::sequence: {
        Step longer = before;
        longer.next.push_back(make_frame(*process.operands[1], values));
        return expand(*process.operands[0], values, longer, out);
      }
      case Process::Kind::sum:
        return expand_sum(process, values, before, out);
      case Process::Kind::condition:
        return expand_condition(process, values, before, out);
      default:
        return add_all(of_composition(process, values, out.filter), before, out.steps);
    }
  }

  static void add_action(const Process& process, const ir::Substitution& values, Step step, Steps& steps) {
    for (ir::ActionTerm action : process.actions) {
      for (ir::Expr& argument : action.arguments) argument = instantiate(argument, values);
      step.move.actions.push_back(std::move(action));
    }
    step.origin.actions = {&process};
    steps.possible.push_back(std::move(step));
  }

  /// Recursion without an action is fine as long as constant arguments bring it to an end.
  void expand_call(const Process& call, const ir::Substitution& values, const Step& before, const Output& out) {
    const ir::Substitution arguments = arguments_of(call, values);
    std::vector<std::optional<ir::Value>> constants;
    constants.reserve(arguments.variables.size());
    for (const auto& [id, value] : arguments.variables) {
      constants.push_back(value->op == ir::Op::constant ? std::optional(value->value) : std::nullopt);
    }
    const auto [entry, is_new] = entered_.emplace(call.callee, std::move(constants));
    const bool deep = entered_.size() > max_unguarded_calls && depth_of(call.callee) > max_unguarded_calls;
    if (!is_new || deep || source::stack_is_nearly_full()) fail_unguarded(call);
    expand(*call.callee->body, arguments, before, out);
    entered_.erase(entry);
  }

  std::size_t depth_of(const ProcessEquation* equation) const {
    std::size_t depth = 0;
    for (auto entry = entered_.lower_bound({equation, {}}); entry != entered_.end() && entry->first == equation;
         ++entry)
      ++depth;
    return depth;
  }

  void expand_sum(const Process& sum, ir::Substitution values, Step before, const Output& out) {
    for (const ir::Variable& declared : sum.bound) {
      before.move.variables.push_back(ir::fresh_variable(declared.name, declared.sort));
      before.move.sums.push_back(sum.span);
      values.variables[declared.id] = ir::read_variable(before.move.variables.back());
    }
    expand(*sum.operands[0], values, before, out);
  }

  void expand_condition(const Process& process, const ir::Substitution& values, const Step& before, const Output& out) {
    const ir::Expr condition = instantiate(process.data[0], values);
    const bool has_else = process.operands.size() == 2;
    if (!has_else && ir::is_constant(condition, 0)) out.steps.closed.push_back(&process);
    for (std::size_t branch = 0; branch < process.operands.size(); ++branch) {
      const ir::Expr guard = branch == 0 ? condition : ir::negation(condition);
      if (ir::is_constant(guard, 0)) continue;
      Step guarded = before;
      if (!ir::is_constant(guard, 1)) {
        guarded.move.guard.push_back(guard);
        const Process*& blamed = guarded.origin.condition;
        if (!has_else || !blamed || blamed->operands.size() == 2) blamed = &process;
      }
      expand(*process.operands[branch], values, guarded, out);
    }
  }

  static void add_all(Steps inner, const Step& before, Steps& steps) {
    for (Step& step : inner.possible) {
      Step& whole = steps.possible.emplace_back(before);
      whole.move.join(step.move);
      std::move(step.next.begin(), step.next.end(), std::back_inserter(whole.next));
      whole.origin.actions = std::move(step.origin.actions);
      if (step.origin.condition) whole.origin.condition = step.origin.condition;
    }
    steps.closed.insert(steps.closed.end(), inner.closed.begin(), inner.closed.end());
  }

  Steps of_composition(const Process& process, const ir::Substitution& values, const Filter& filter) {
    std::vector<Thread> branches;
    branches.reserve(process.operands.size());
    for (const Process* operand : process.operands) branches.push_back({make_frame(*operand, values)});
    if (process.kind == Process::Kind::left_merge) {
      Steps steps = of_thread(branches[0], filter);
      for (Step& step : steps.possible) step.next = under_way(process, {step.next, branches[1]});
      return steps;
    }
    return of_branches(process, branches, filter, process.kind == Process::Kind::synchronise);
  }

  Steps of_branches(const Process& process, const std::vector<Thread>& branches, const Filter& filter,
                    bool all_at_once = false) {
    const Filter inner = process.action_operator ? filter.below(*process.action_operator) : filter.for_parts();
    Steps steps;
    std::vector<std::vector<Step>> own;
    std::vector<std::vector<Move>> moves;
    for (const Thread& branch : branches) {
      Steps found = of_thread(branch, inner);
      steps.closed.insert(steps.closed.end(), found.closed.begin(), found.closed.end());
      moves.push_back(numbered_moves(found.possible, own.size()));
      own.push_back(std::move(found.possible));
    }
    std::vector<Move> combined = process.action_operator ? composer_.apply(process, std::move(moves[0]), filter)
                                 : all_at_once           ? all_together(moves, process.span)
                                                         : composer_.merge(moves, filter, process.span);
    for (Move& move : combined) steps.possible.push_back(joint_step(process, branches, own, std::move(move)));
    return steps;
  }

  static std::vector<Move> numbered_moves(std::vector<Step>& steps, std::size_t operand) {
    std::vector<Move> moves;
    for (Step& step : steps) {
      step.move.parts = {{static_cast<std::uint32_t>(operand), static_cast<std::uint32_t>(moves.size())}};
      moves.push_back(std::move(step.move));
    }
    return moves;
  }

  static std::vector<Move> all_together(const std::vector<std::vector<Move>>& operands, const source::Span& span) {
    std::vector<Move> products(1);
    for (const std::vector<Move>& operand : operands) {
      check_move_count(products.size() * operand.size(), span);
      for (const Move& start : std::exchange(products, {})) {
        for (const Move& move : operand) products.emplace_back(start).join(move);
      }
    }
    return products;
  }

  static Step joint_step(const Process& process, std::vector<Thread> branches,
                         const std::vector<std::vector<Step>>& own, Move move) {
    Origin origin;
    for (const Move::Part& part : std::exchange(move.parts, {})) {
      const Step& step = own[part.operand][part.step];
      branches[part.operand] = step.next;
      origin.actions.insert(origin.actions.end(), step.origin.actions.begin(), step.origin.actions.end());
      if (step.origin.condition) origin.condition = step.origin.condition;
    }
    return {std::move(move), under_way(process, std::move(branches)), std::move(origin)};
  }

  static constexpr std::size_t visits_per_step = 10;

  const Composer& composer_;
  /// The calls that led here without an action, with their constant arguments.
  std::set<std::pair<const ProcessEquation*, std::vector<std::optional<ir::Value>>>> entered_;
  std::size_t visits_ = 0;
};

}  // namespace

ir::Expr instantiate(const ir::Expr& expr, const ir::Substitution& values) {
  if (expr->op == ir::Op::variable) return values.variables.at(expr->index);
  return ir::fold_constants(ir::substitute(expr, values));
}

Frame make_frame(const Process& process, const ir::Substitution& values) {
  Frame frame{&process, {}, {}};
  frame.values.reserve(process.free.size());
  for (const ir::Variable* variable : process.free) frame.values.push_back(values.variables.at(variable->id));
  return frame;
}

ir::Substitution values_in(const Frame& frame) {
  ir::Substitution values;
  for (std::size_t i = 0; i < frame.values.size(); ++i) values.variables[frame.process->free[i]->id] = frame.values[i];
  return values;
}

ir::Substitution arguments_of(const Process& call, const ir::Substitution& values) {
  ir::Substitution arguments;
  for (std::size_t i = 0; i < call.data.size(); ++i) {
    arguments.variables[call.callee->parameters[i].id] = instantiate(call.data[i], values);
  }
  return arguments;
}

void settle(Thread& thread) {
  if (!thread.empty()) {
    for (Thread& branch : thread.back().branches) settle(branch);
  }
  settle_within(thread, {});
}

Steps steps_of(const Thread& thread, const Composer& composer, const Filter& filter) {
  return Expander(composer).of_thread(thread, filter);
}

}  // namespace railcheck::mcrl2
