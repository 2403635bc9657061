#include "checker/logic/mu/decider.hpp"

#include "checker/logic/mu/explain.hpp"
#include "checker/logic/mu/monitor.hpp"
#include "checker/logic/mu/vacuity.hpp"

namespace railcheck::logic::mu {
namespace {

/// What is known of a formula from a part of the state space, or from all of it.
struct Answer {
  std::optional<bool> holds;
  std::optional<eval::Trace> trace;
  std::vector<std::string> explanation;
  std::optional<std::vector<bool>> met_triggers;
  /// Why there is no verdict although nothing is unexplored.
  std::optional<source::Diagnostic> obstacle;
  /// More of the state space would change nothing.
  bool final = false;
};

class FormulaDecider final : public Decider {
 public:
  FormulaDecider(const ir::System& system, const ir::Formula& formula, bool witness, source::Diagnostics& diagnostics,
                 Method fastest)
      : system_(system), formula_(formula), witness_(witness), diagnostics_(diagnostics), fastest_(fastest) {}

  void request(search::Goals& goals) override {
    terms_ = compile(*formula_.root);
    if (fastest_ == Method::monitor) monitor_ = FormulaMonitor::make(terms_);
    goal_ = goals.monitors.size();
    if (monitor_) goals.monitors.push_back(monitor_->goal());
    goals.graph = goals.graph || !monitor_;
  }

  bool settled_by(const search::Graph& partial) override {
    if (monitor_) return true;
    if (!answer_.final) answer_ = answer_from(partial);
    return answer_.final;
  }

  void conclude(const search::Outcome& outcome, Result& result) override {
    const ImpossibleActions impossible(system_, *formula_.root);
    if (monitor_) {
      answer_ = answer_from(outcome.monitors[goal_], outcome.statistics.complete);
    } else if (outcome.graph && !answer_.final) {
      finish_on(*outcome.graph);
    }
    if (answer_.obstacle)
      throw source::InputError(answer_.obstacle->code, answer_.obstacle->span, answer_.obstacle->message);
    if (answer_.holds) result.verdict = *answer_.holds ? Verdict::holds : Verdict::violated;
    result.trace = answer_.trace;
    result.explanation = answer_.explanation;
    if (result.verdict == Verdict::holds) judge_vacuity(outcome, impossible, result);
    if (!result.vacuous) impossible.warn(diagnostics_);
  }

 private:
  void finish_on(const search::Graph& graph) {
    try {
      answer_ = answer_from(graph);
    } catch (const source::Stopped&) {
      if (!answer_.holds) throw;
    }
  }

  Answer answer_from(const search::MonitorOutcome& outcome, bool complete) const {
    Answer answer;
    if (outcome.violation) {
      answer.holds = monitor_->verdict_if_found();
    } else if (complete) {
      answer.obstacle = monitor_->obstacle(outcome);
      answer.holds = !monitor_->verdict_if_found();
    }
    answer.met_triggers = monitor_->met_triggers(outcome);
    const source::StopShield shield;
    if (outcome.violation && (witness_ || answer.holds == false)) {
      answer.trace = outcome.violation;
      answer.explanation = explain_run(terms_, *outcome.violation, *answer.holds);
    } else if (answer.holds == false && !answer.obstacle) {
      answer.trace = eval::Trace{};
      answer.explanation = explain_absence(terms_);
    }
    return answer;
  }

  Answer answer_from(const search::Graph& graph) const {
    Product product(terms_, graph);
    std::optional<Decision> decision = fastest_ == Method::game ? std::nullopt : decide_by_sweeps(product);
    if (!decision) decision = decide_by_game(product);
    Answer answer{.holds = decision->holds, .final = decision->holds.has_value()};
    if (!answer.holds) {
      if (graph.complete()) answer.obstacle = product.formula().obstacle();
      return answer;
    }
    if (witness_ || !*answer.holds) show_play(product, *decision, answer);
    if (*answer.holds) {
      answer.met_triggers = find_met_triggers(product);
      answer.final = answer.final && answer.met_triggers;
    }
    return answer;
  }

  void show_play(Product& product, const Decision& decision, Answer& answer) const {
    const bool holds = *decision.holds;
    const search::Graph& graph = product.graph();
    const Play play = find_play(product, decision);
    const std::vector<ir::EdgeId> stem = edges_of(play.stem);
    const std::vector<ir::EdgeId> loop = edges_of(play.loop);
    if (holds && stem.empty() && loop.empty()) return;
    answer.trace = search::trace_along(system_, graph, stem, loop);
    answer.explanation = explain(product, play, holds);
    // A shorter run could still pass through a state that has not been expanded.
    answer.final =
        graph.complete() || !loop.empty() || stem.size() <= search::shortest_path(graph, graph.expanded).size() + 1;
  }

  void judge_vacuity(const search::Outcome& outcome, const ImpossibleActions& impossible, Result& result) const {
    std::vector<std::string> reasons;
    if (answer_.met_triggers) {
      const bool all_seen = outcome.statistics.complete && !outcome.statistics.reduced;
      reasons = explain_unmet_triggers(system_, terms_, *answer_.met_triggers,
                                       all_seen ? outcome.fired : std::vector<bool>{});
    }
    for (std::string& reason : impossible.reasons()) reasons.push_back(std::move(reason));
    result.vacuous = !reasons.empty();
    if (!answer_.met_triggers && !result.vacuous) reasons.emplace_back("It is not known whether each trigger happens.");
    result.explanation.insert(result.explanation.end(), reasons.begin(), reasons.end());
  }

  const ir::System& system_;
  const ir::Formula& formula_;
  bool witness_;
  source::Diagnostics& diagnostics_;
  Method fastest_;
  Terms terms_;
  std::unique_ptr<FormulaMonitor> monitor_;
  std::size_t goal_ = 0;
  Answer answer_;
};

}  // namespace

std::unique_ptr<Decider> formula_decider(const ir::System& system, const ir::Formula& formula, bool witness,
                                         source::Diagnostics& diagnostics, Method fastest) {
  return std::make_unique<FormulaDecider>(system, formula, witness, diagnostics, fastest);
}

}  // namespace railcheck::logic::mu
