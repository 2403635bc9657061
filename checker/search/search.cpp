#include "checker/search/search.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace railcheck::search {
namespace {

eval::Trace trace_to(const ir::System& system, const Graph& graph, ir::StateId state) {
  return trace_along(system, graph, shortest_path(graph, state));
}

MonitorOutcome run_monitor(const ir::System& system, const Graph& graph, const Monitor& monitor) {
  struct Visit {
    ir::StateId state;
    std::uint32_t at;
    std::size_t parent;
    ir::EdgeId edge;
  };
  MonitorOutcome outcome{std::nullopt, std::vector<bool>(monitor.state_count)};
  std::vector<bool> seen(std::size_t{graph.lts.state_count()} * monitor.state_count);
  std::map<std::pair<std::uint32_t, ir::LabelId>, std::vector<std::uint32_t>> moves;
  std::vector<Visit> queue;
  const auto add = [&](Visit visit) {
    const std::size_t index = std::size_t{visit.state} * monitor.state_count + visit.at;
    if (!seen[index]) queue.push_back(visit);
    seen[index] = outcome.reached[visit.at] = true;
  };
  for (const std::uint32_t at : monitor.initial) add({0, at, SIZE_MAX, 0});
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Visit visit = queue[i];
    if (std::count(monitor.violating.begin(), monitor.violating.end(), visit.at) > 0) {
      std::vector<ir::EdgeId> path;
      for (std::size_t j = i; queue[j].parent != SIZE_MAX; j = queue[j].parent) path.push_back(queue[j].edge);
      std::reverse(path.begin(), path.end());
      outcome.violation = trace_along(system, graph, path);
      break;
    }
    for (ir::EdgeId edge = graph.lts.first_edge[visit.state]; edge < graph.lts.first_edge[visit.state + 1]; ++edge) {
      const auto [move, added] = moves.try_emplace({visit.at, graph.lts.edge_label[edge]});
      if (added) move->second = monitor.next(visit.at, graph.lts.labels[graph.lts.edge_label[edge]]);
      for (const std::uint32_t at : move->second) add({graph.lts.edge_target[edge], at, i, edge});
    }
  }
  return outcome;
}

}  // namespace

Outcome search(const ir::System& system, const Goals& goals, const Options& options) {
  Outcome outcome;
  outcome.faults.resize(goals.faults.size());
  outcome.invariants.resize(goals.invariants.size());
  outcome.fired.resize(system.rules.size());
  const auto states = std::make_shared<std::vector<ir::State>>(1, eval::initial_state(system));
  std::unordered_map<ir::State, ir::StateId, ir::StateHash> ids{{states->front(), 0}};
  std::unordered_map<ir::Label, ir::LabelId, ir::LabelHash> labels{{{}, 0}};
  Graph graph{{}, 0, [states](ir::StateId id) { return (*states)[id]; }};
  ir::Lts& lts = graph.lts;
  try {
    for (; graph.expanded < states->size(); ++graph.expanded) {
      source::stop_point();
      if (states->size() > options.max_states.value_or(SIZE_MAX)) throw source::Stopped(source::StopReason::max_states);
      const ir::State state = (*states)[graph.expanded];
      if (state.error) lts.error_state = graph.expanded;
      for (std::size_t i = 0; i < goals.invariants.size() && !state.error; ++i) {
        if (!outcome.invariants[i] && !eval::holds(goals.invariants[i], state)) {
          outcome.invariants[i] = trace_to(system, graph, graph.expanded);
        }
      }
      const std::vector<eval::Step> steps = eval::successors(system, state);
      if (steps.empty() && !state.error) {
        if (eval::holds(system.finished, state)) {
          lts.finished_states.push_back(graph.expanded);
        } else if (goals.deadlock && !outcome.deadlock) {
          outcome.deadlock = trace_to(system, graph, graph.expanded);
        }
      }
      for (const eval::Step& step : steps) {
        outcome.fired[step.rule] = true;
        const auto target = ids.try_emplace(step.target, ids.size());
        if (target.second) states->push_back(step.target);
        const auto label = labels.try_emplace(step.label, labels.size());
        if (label.second) lts.labels.push_back(step.label);
        lts.edge_target.push_back(target.first->second);
        lts.edge_label.push_back(label.first->second);
        for (std::size_t i = 0; i < goals.faults.size(); ++i) {
          if (outcome.faults[i] || system.rules[step.rule].fault != goals.faults[i]) continue;
          outcome.faults[i] = trace_to(system, graph, graph.expanded);
          outcome.faults[i]->steps.push_back(step);
        }
      }
      lts.first_edge.push_back(lts.edge_count());
    }
    outcome.statistics.complete = true;
  } catch (const source::Stopped& stopped) {
    outcome.statistics.stop = stopped.reason();
  } catch (const source::InputError& error) {
    outcome.failure = Failure{error.diagnostic(), trace_to(system, graph, graph.expanded)};
  }
  lts.first_edge.resize(states->size() + 1, lts.edge_count());
  outcome.statistics.states = lts.state_count();
  outcome.statistics.transitions = lts.edge_count();
  outcome.statistics.depth = shortest_path(graph, lts.state_count() - 1).size();
  for (const Monitor& monitor : goals.monitors) outcome.monitors.push_back(run_monitor(system, graph, monitor));
  if (goals.graph) outcome.graph = std::move(graph);
  return outcome;
}

Graph explore_graph(const ir::System& system, const Options& options) {
  Outcome outcome = search(system, {.exhaustive = true, .graph = true}, options);
  if (outcome.failure) {
    const source::Diagnostic& cause = outcome.failure->diagnostic;
    throw source::InputError(cause.code, cause.span, cause.message);
  }
  if (!outcome.statistics.complete) throw source::Stopped(outcome.statistics.stop);
  return std::move(*outcome.graph);
}

}  // namespace railcheck::search
