#include "checker/logic/reachability.hpp"

#include "checker/logic/fltl/deciders.hpp"
#include "checker/logic/wording.hpp"
#include "frontend/ir/enumerate.hpp"
#include "frontend/ir/print.hpp"

namespace railcheck::logic {
namespace {

void conclude_from(const std::optional<eval::Trace>& found, const search::Outcome& outcome, Result& result) {
  if (found) {
    result.verdict = Verdict::violated;
    result.trace = found;
  } else if (outcome.statistics.complete) {
    result.verdict = Verdict::holds;
  }
}

class DeadlockDecider final : public Decider {
 public:
  void request(search::Goals& goals) override { goals.deadlock = true; }
  void conclude(const search::Outcome& outcome, Result& result) override {
    conclude_from(outcome.deadlock, outcome, result);
  }
};

class FaultDecider final : public Decider {
 public:
  FaultDecider(const ir::System& system, ir::FaultId fault) : system_(system), fault_(fault) {}

  void request(search::Goals& goals) override {
    goal_ = goals.faults.size();
    goals.faults.push_back(fault_);
  }
  void conclude(const search::Outcome& outcome, Result& result) override {
    conclude_from(outcome.faults[goal_], outcome, result);
    if (!result.trace) return;
    const source::StopShield shield;
    if (std::string why = fltl::explain_fault(system_, fault_, *result.trace); !why.empty())
      result.explanation.push_back(std::move(why));
  }

 private:
  const ir::System& system_;
  ir::FaultId fault_;
  std::size_t goal_ = 0;
};

/// For `forall x. p => q`, the condition that `p` is true for no `x`. Null for any other shape.
ir::Expr premise_is_false(const ir::Expr& condition) {
  if (condition->op == ir::Op::for_all) {
    for (const ir::Variable& variable : condition->bound) {
      if (!ir::is_listable(variable.sort)) return nullptr;
    }
    const ir::Expr inner = premise_is_false(condition->operands.back());
    return inner ? ir::make_binder(ir::Op::for_all, ir::bool_sort(), condition->bound, {inner}) : nullptr;
  }
  if (condition->op != ir::Op::logical_or || condition->operands.front()->op != ir::Op::logical_not) return nullptr;
  const ir::Expr& premise = condition->operands.front()->operands.front();
  return ir::negation(ir::make(ir::Op::is_true, ir::bool_sort(), {premise}));
}

/// Follows a false condition down through its conjunctions and universal quantifiers.
void explain_false(const ir::Expr& condition, ir::Evaluator& evaluator, std::vector<std::string>& sentences) {
  if (condition->op == ir::Op::logical_and) {
    for (const ir::Expr& operand : condition->operands) {
      if (evaluator.evaluate(operand) != 0) continue;
      if (operand->span) sentences.push_back("The conjunct " + quote_with_line(operand->span) + " is false.");
      return explain_false(operand, evaluator, sentences);
    }
  } else if (condition->op == ir::Op::for_all) {
    const ir::Expr& body = condition->operands.back();
    ir::for_each_solution(evaluator, condition->bound, ir::negation(body), [&](ir::Value found) {
      if (found != 1) return true;
      std::string values;
      for (const ir::Variable& variable : condition->bound) {
        const ir::Value value = evaluator.evaluate(ir::read_variable(variable));
        values += (values.empty() ? "" : ", ") + variable.name + " = " + ir::to_string(value, variable.sort);
      }
      sentences.push_back("It fails for " + values + ".");
      explain_false(body, evaluator, sentences);
      return false;
    });
  }
}

class InvariantDecider final : public Decider {
 public:
  InvariantDecider(const ir::System& system, const ir::Invariant& invariant) : system_(system), invariant_(invariant) {}

  void request(search::Goals& goals) override {
    goal_ = goals.invariants.size();
    goals.invariants.push_back(invariant_.condition);
    // A state that violates the invariant meets its premise, so this goal never keeps the search going longer.
    if (ir::Expr idle = premise_is_false(invariant_.condition)) {
      premise_goal_ = goals.invariants.size();
      goals.invariants.push_back(std::move(idle));
    }
  }

  void conclude(const search::Outcome& outcome, Result& result) override {
    conclude_from(outcome.invariants[goal_], outcome, result);
    if (result.trace) {
      const source::StopShield shield;
      const auto& steps = result.trace->steps;
      const ir::State state = steps.empty() ? eval::initial_state(system_) : steps.back().target;
      ir::Evaluator evaluator(state.values);
      explain_false(invariant_.condition, evaluator, result.explanation);
    } else if (result.verdict == Verdict::holds && premise_goal_ && !outcome.invariants[*premise_goal_]) {
      result.vacuous = true;
      result.explanation.emplace_back("Its premise is true in no reachable state.");
    }
  }

 private:
  const ir::System& system_;
  const ir::Invariant& invariant_;
  std::size_t goal_ = 0;
  std::optional<std::size_t> premise_goal_;
};

}  // namespace

std::unique_ptr<Decider> deadlock_decider() { return std::make_unique<DeadlockDecider>(); }

std::unique_ptr<Decider> fault_decider(const ir::System& system, ir::FaultId fault) {
  return std::make_unique<FaultDecider>(system, fault);
}

std::unique_ptr<Decider> invariant_decider(const ir::System& system, const ir::Invariant& invariant) {
  return std::make_unique<InvariantDecider>(system, invariant);
}

}  // namespace railcheck::logic
