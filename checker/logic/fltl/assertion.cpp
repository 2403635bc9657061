#include <set>
#include <utility>

#include "checker/logic/fltl/cycles.hpp"
#include "checker/logic/fltl/deciders.hpp"
#include "checker/logic/fltl/product.hpp"
#include "checker/logic/fltl/questions.hpp"
#include "checker/logic/fltl/run_decider.hpp"
#include "checker/logic/wording.hpp"

namespace railcheck::logic::fltl {
namespace {

/// A monitor needs no graph, but takes a bit in each state of the search for each of its own.
constexpr std::size_t max_monitor_states = 32;

bool is_bad_prefix(ir::ViolationAutomaton& automaton, const eval::Trace& trace) {
  std::set<ir::ViolationAutomaton::State> states{ir::ViolationAutomaton::initial};
  for (const eval::Step& step : trace.steps) {
    for (const auto state : std::exchange(states, {})) {
      for (const auto& move : automaton.moves(state, letter_of(automaton, step.label))) states.insert(move.target);
    }
  }
  return std::any_of(states.begin(), states.end(), [&](auto state) { return automaton.is_violated(state); });
}

bool holds_after(const ir::Fluent& fluent, const eval::Trace& trace) {
  for (auto step = trace.steps.rbegin(); step != trace.steps.rend(); ++step) {
    for (const ir::Action& action : step->label) {
      if (std::binary_search(fluent.initiating.begin(), fluent.initiating.end(), action.id)) return true;
      if (std::binary_search(fluent.terminating.begin(), fluent.terminating.end(), action.id)) return false;
    }
  }
  return fluent.initially;
}

bool has_infinite_run(const ir::Lts& lts) {
  PlainGraph plain{lts};
  std::vector<std::uint32_t> component;
  bool found = false;
  for_each_component(plain, component, [&](std::span<const Vertex> members) {
    Arc arc;
    for (Cursor cursor = plain.first(members[0]); plain.next(members[0], cursor, arc);) {
      found = found || component[arc.target] == component[members[0]];
    }
  });
  return found;
}

class AssertionDecider final : public RunDecider {
 public:
  AssertionDecider(const ir::Model& model, const ir::Assertion& assertion, const CheckOptions& options,
                   std::shared_ptr<SharedWork> work)
      : RunDecider(model.system, assertion.system, options.search, std::move(work)),
        assertion_(assertion),
        fair_choice_(options.fair_choice) {}

 private:
  struct Violation {
    Lasso lasso;
    ir::LtlId conjunct = 0;
    /// The unexplored part of the graph may hold a shorter bad prefix.
    bool may_shorten = false;
  };

  void ask(search::Goals& goals) override {
    if (questions_.empty()) {
      formula_ = assertion_.formula;
      questions_ = questions_about(formula_);
    }
    violation_.reset();
    first_monitor_.reset();
    std::vector<search::Monitor> monitors = all_as_monitors();
    if (monitors.empty()) {
      goals.graph = true;
      return;
    }
    first_monitor_ = goals.monitors.size();
    goals.monitors.insert(goals.monitors.end(), monitors.begin(), monitors.end());
  }

  std::vector<search::Monitor> all_as_monitors() {
    std::vector<search::Monitor> monitors;
    std::size_t room = max_monitor_states;
    try {
      for (Question& question : questions_) {
        std::optional<search::Monitor> monitor = as_monitor(question, room);
        if (!monitor || monitor->state_count == 0) return {};
        room -= monitor->state_count;
        monitors.push_back(std::move(*monitor));
      }
    } catch (const source::InputError&) {
      return {};  // The part of the automaton that the system can reach may still be small enough.
    } catch (const source::Stopped&) {
      return {};  // The search sees the request too.
    }
    return monitors;
  }

  bool is_violated_in(const search::Graph& partial) override {
    if (first_monitor_) return true;
    try {
      look_for_violation(partial);
    } catch (const source::InputError&) {
      return true;  // More of the graph will not help, and `decide` meets the same error.
    }
    return violation_ && !violation_->may_shorten;
  }

  void look_for_violation(const search::Graph& graph) {
    if (violation_ && (!violation_->may_shorten || source::stop_requested() != source::StopReason::none)) return;
    Question& question = questions_[0];
    std::optional<Violation> best;
    const auto cost = [](const Lasso& lasso) { return std::pair(!lasso.is_bad_prefix, lasso.stem.size()); };
    for (std::size_t i = 0; i < question.conjuncts.size(); ++i) {
      // Only another bad prefix could be a better counterexample.
      if (best && !question.automata[i].is_safety()) continue;
      std::optional<Lasso> lasso = find_violation(graph, question.automata[i], fair_choice_);
      if (!lasso || (best && cost(best->lasso) <= cost(*lasso))) continue;
      best = Violation{std::move(*lasso), question.conjuncts[i]};
    }
    if (!best) return;
    best->may_shorten = best->lasso.is_bad_prefix && !is_within_explored_depth(graph, best->lasso.stem);
    violation_ = std::move(best);
  }

  static bool is_within_explored_depth(const search::Graph& graph, const std::vector<ir::EdgeId>& stem) {
    return graph.complete() || stem.size() <= search::shortest_path(graph, graph.expanded).size() + 1;
  }

  void decide(const ir::System& system, const search::Outcome& outcome, Result& result) override {
    if (first_monitor_) {
      decide_by_monitor(outcome, result);
    } else if (outcome.graph) {
      decide_by_graph(system, *outcome.graph, result);
    }
    if (result.verdict != Verdict::holds) return;
    if (std::optional<std::string> cause = cause_of_vacuity(system, outcome)) {
      result.vacuous = true;
      result.explanation = {std::move(*cause)};
    }
  }

  void decide_by_monitor(const search::Outcome& outcome, Result& result) {
    result.trace = outcome.monitors[*first_monitor_].violation;
    if (!result.trace) {
      if (outcome.statistics.complete) result.verdict = Verdict::holds;
      return;
    }
    const source::StopShield shield;
    Question& question = questions_[0];
    std::size_t failed = 0;
    while (!is_bad_prefix(question.automata.at(failed), *result.trace)) ++failed;
    report(question.conjuncts[failed], true, result);
  }

  void decide_by_graph(const ir::System& system, const search::Graph& graph, Result& result) {
    look_for_violation(graph);
    if (violation_) {
      const source::StopShield shield;
      result.trace = search::trace_along(system, graph, violation_->lasso.stem, violation_->lasso.loop);
      report(violation_->conjunct, violation_->lasso.is_bad_prefix, result);
    } else if (graph.complete()) {
      result.verdict = Verdict::holds;
      if (ignores_finite_runs() && has_finite_run(graph.lts)) {
        result.explanation.emplace_back("Without fair choice, the runs that stop are not held to it.");
      }
    }
  }

  bool ignores_finite_runs() const {
    const auto& automata = questions_[0].automata;
    return !fair_choice_ && !std::all_of(automata.begin(), automata.end(), [](auto& one) { return one.is_safety(); });
  }

  static bool has_finite_run(const ir::Lts& lts) {
    return std::adjacent_find(lts.first_edge.begin(), lts.first_edge.end()) != lts.first_edge.end();
  }

  void report(ir::LtlId conjunct, bool at_last_step, Result& result) const {
    result.verdict = Verdict::violated;
    const ir::LtlNode& node = formula_.nodes[conjunct];
    if (questions_[0].conjuncts.size() > 1) {
      result.explanation.push_back("The conjunct " + quote_with_line(node.span) + " fails" +
                                   (node.instance.empty() ? "" : " for " + node.instance) + ".");
    }
    if (!at_last_step) {
      result.explanation.emplace_back(
          !result.trace->loop_start ? "Nothing more can happen after this run, so what it waits for never comes."
          : fair_choice_            ? "The loop is one of many runs that violate it, however fairly choices are made."
                                    : "The run that repeats the loop for ever violates it.");
    }
    const std::string fluents = describe_fluents(conjunct, *result.trace);
    if (!fluents.empty()) result.explanation.push_back("After the last step, " + fluents + ".");
  }

  std::string describe_fluents(ir::LtlId conjunct, const eval::Trace& trace) const {
    constexpr std::size_t most_listed = 12;
    std::set<std::pair<bool, std::uint32_t>> false_last;
    for (std::vector<ir::LtlId> pending{conjunct}; !pending.empty();) {
      const ir::LtlNode& node = formula_.nodes[pending.back()];
      pending.pop_back();
      pending.insert(pending.end(), node.operands.begin(), node.operands.end());
      if (node.op != ir::LtlOp::fluent || formula_.fluents[node.fluent].momentary) continue;
      false_last.emplace(!holds_after(formula_.fluents[node.fluent], trace), node.fluent);
    }
    std::string text;
    std::size_t listed = 0;
    for (const auto& [is_false, fluent] : false_last) {
      if (++listed > most_listed) return text + ", ...";
      text += (listed > 1 ? ", " : "") + quote(formula_.fluents[fluent].name) + (is_false ? " is false" : " is true");
    }
    return text;
  }

  std::optional<std::string> cause_of_vacuity(const ir::System& system, const search::Outcome& outcome) {
    if (std::optional<std::string> inert = inert_proposition(formula_, system)) return inert;
    if (ignores_finite_runs() && !has_infinite_run(outcome.graph->lts)) {
      return "Every run stops, and without fair choice only infinite runs are held to it.";
    }
    for (std::size_t i = 1; i < questions_.size(); ++i) {
      auto& automata = questions_[i].automata;
      const auto is_violated = [&](ir::ViolationAutomaton& automaton) {
        return find_violation(*outcome.graph, automaton, fair_choice_).has_value();
      };
      const bool triggered = first_monitor_ ? outcome.monitors[*first_monitor_ + i].violation.has_value()
                                            : std::any_of(automata.begin(), automata.end(), is_violated);
      if (triggered) continue;
      return "Its trigger " + quote_with_line(formula_.nodes[*questions_[i].trigger].span) +
             " never holds where it would matter.";
    }
    return std::nullopt;
  }

  const ir::Assertion& assertion_;
  bool fair_choice_;
  ir::Ltl formula_;
  std::deque<Question> questions_;
  /// If set, each question has a monitor, and there may be no graph.
  std::optional<std::size_t> first_monitor_;
  /// Found in a part of the graph, whose numbering the whole keeps.
  std::optional<Violation> violation_;
};

}  // namespace

std::unique_ptr<Decider> assertion_decider(const ir::Model& model, const ir::Assertion& assertion,
                                           const CheckOptions& options, std::shared_ptr<SharedWork> work) {
  return std::make_unique<AssertionDecider>(model, assertion, options, std::move(work));
}

}  // namespace railcheck::logic::fltl
