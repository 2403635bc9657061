#include <utility>

#include "checker/logic/fltl/cycles.hpp"
#include "checker/logic/fltl/deciders.hpp"
#include "checker/logic/fltl/run_decider.hpp"

namespace railcheck::logic::fltl {
namespace {

/// A terminal set of states that violates a progress property.
struct Trap : TerminalSet {
  std::vector<ir::EdgeId> stem;
  std::vector<ir::EdgeId> loop;
};

std::vector<bool> as_flags(const std::vector<ir::ActionId>& actions, std::size_t count) {
  std::vector<bool> flags(count);
  for (const ir::ActionId action : actions) flags[action] = true;
  return flags;
}

class ProgressDecider final : public RunDecider {
 public:
  ProgressDecider(const ir::Model& model, const ir::Progress& progress, const CheckOptions& options,
                  std::shared_ptr<SharedWork> work)
      : RunDecider(model.system, nullptr, options.search, std::move(work)),
        progress_(progress),
        action_count_(model.system.actions.size()) {}

 private:
  void ask(search::Goals& goals) override {
    goals.graph = true;
    trap_.reset();
    wanted_ = as_flags(progress_.actions, action_count_);
    condition_ = as_flags(progress_.condition.value_or(std::vector<ir::ActionId>{}), action_count_);
  }

  bool is_violated_in(const search::Graph& partial) override {
    if (!trap_) trap_ = nearest_trap(partial);
    return trap_.has_value();
  }

  void decide(const ir::System& system, const search::Outcome& outcome, Result& result) override {
    if (!outcome.graph) return;
    const search::Graph& graph = *outcome.graph;
    if (is_violated_in(graph)) {
      const source::StopShield shield;
      result.verdict = Verdict::violated;
      result.trace = search::trace_along(system, graph, trap_->stem, trap_->loop);
      explain(system, graph, result.explanation);
    } else if (graph.complete()) {
      result.verdict = Verdict::holds;
      mark_if_vacuous(system, graph.lts, result);
    }
  }

  void decide_at_error(const ir::System& system, const search::Outcome& outcome, Result& result) override {
    if (!is_violated_by({})) return;
    const search::Graph& graph = *outcome.graph;
    result.verdict = Verdict::violated;
    result.trace = search::trace_along(system, graph, search::shortest_path(graph, *graph.lts.error_state));
    result.explanation = {"The run ends in ERROR, after which nothing happens."};
  }

  bool is_violated_by(const std::vector<ir::ActionId>& actions) const {
    const auto count_in = [&](const std::vector<bool>& flags) {
      return static_cast<std::size_t>(
          std::count_if(actions.begin(), actions.end(), [&](auto id) { return flags[id]; }));
    };
    if (progress_.condition && count_in(condition_) == 0) return false;
    return count_in(wanted_) < (progress_.needs_all ? progress_.actions.size() : 1);
  }

  std::optional<Trap> nearest_trap(const search::Graph& graph) {
    std::optional<TerminalSets>& known = work().terminal_sets;
    if (!known || known->expanded != graph.expanded) known = find_terminal_sets(graph);
    const auto found = std::find_if(known->sets.begin(), known->sets.end(),
                                    [&](const TerminalSet& set) { return is_violated_by(set.actions); });
    if (found == known->sets.end()) return std::nullopt;
    std::optional<Trap> trap = Trap{*found, {}, {}};
    PlainGraph plain{graph.lts};
    const std::vector<std::uint32_t>& component = known->component;
    trap->stem = search::shortest_path(graph, trap->entry);
    if (graph.lts.first_edge[trap->entry] == graph.lts.first_edge[trap->entry + 1]) return trap;
    std::vector<Arc> path;
    const auto meets_condition = [&](const Arc& arc) {
      const ir::Label& label = graph.lts.labels[graph.lts.edge_label[arc.edge]];
      return !label.empty() && condition_[label[0].id];
    };
    if (progress_.condition) append_path(plain, component, trap->entry, meets_condition, path);
    trap->loop = close_loop(plain, component, trap->entry, std::move(path));
    return trap;
  }

  void explain(const ir::System& system, const search::Graph& graph, std::vector<std::string>& sentences) const {
    std::vector<ir::ActionId> missing = progress_.actions;
    std::erase_if(missing,
                  [&](auto id) { return std::binary_search(trap_->actions.begin(), trap_->actions.end(), id); });
    const std::string starved = missing.empty() ? "nothing that it lists" : list_actions(system, missing, "and");
    if (trap_->loop.empty()) {
      const std::vector<ir::StateId>& ends = graph.lts.finished_states;
      const bool ended = std::binary_search(ends.begin(), ends.end(), trap_->entry);
      sentences.push_back(std::string(ended ? "The system ends" : "The system deadlocks") + ", and then " + starved +
                          (missing.empty() ? " can happen." : " can never happen."));
    } else {
      sentences.push_back("The run enters a terminal set of " + std::to_string(trap_->size) +
                          (trap_->size == 1 ? " state" : " states") + ", in which " + starved +
                          (missing.empty() ? " can happen." : " can never happen."));
      sentences.push_back("All that happens there is " +
                          (trap_->actions.empty() ? "tau" : list_actions(system, trap_->actions, "and")) + ".");
    }
    for (const ir::ActionId id : missing) {
      const ir::ActionDeclaration& action = system.actions[id];
      if (action.impossible_because.empty()) continue;
      sentences.push_back("`" + action.name + "` never happens at all: " + action.impossible_because + ".");
      break;
    }
  }

  void mark_if_vacuous(const ir::System& system, const ir::Lts& lts, Result& result) const {
    if (progress_.needs_all && progress_.actions.empty()) {
      result.vacuous = true;
      result.explanation.emplace_back("The alphabet is empty.");
    }
    if (!progress_.condition) return;
    for (const ir::LabelId label : lts.edge_label) {
      if (!lts.labels[label].empty() && condition_[lts.labels[label][0].id]) return;
    }
    result.vacuous = true;
    const std::vector<ir::ActionId>& condition = *progress_.condition;
    const std::string cause = condition.empty() ? "" : system.actions[condition[0]].impossible_because;
    result.explanation.push_back("Its condition " +
                                 (condition.empty() ? "" : list_actions(system, condition, "or") + " ") +
                                 "never happens" + (cause.empty() ? "" : ": " + cause) + ".");
  }

  const ir::Progress& progress_;
  std::size_t action_count_;
  std::vector<bool> wanted_;
  std::vector<bool> condition_;
  /// Found in a part of the graph, whose numbering the whole keeps.
  std::optional<Trap> trap_;
};

}  // namespace

std::unique_ptr<Decider> progress_decider(const ir::Model& model, const ir::Progress& progress,
                                          const CheckOptions& options, std::shared_ptr<SharedWork> work) {
  return std::make_unique<ProgressDecider>(model, progress, options, std::move(work));
}

}  // namespace railcheck::logic::fltl
