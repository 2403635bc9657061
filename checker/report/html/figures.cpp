#include "checker/report/html/figures.hpp"

#include <algorithm>
#include <map>
#include <new>
#include <set>

#include "checker/logic/coverage.hpp"
#include "checker/report/comparison.hpp"
#include "checker/report/describe.hpp"
#include "frontend/ir/evaluate.hpp"

namespace railcheck::report {
namespace {

constexpr const char* whole_model_name = "whole model";

/// Sorts the states of a model into the nodes of one graph, until there are too many to draw.
class Projection {
 public:
  Projection(const ir::System& system, std::optional<std::size_t> component, bool locations_only)
      : system_(&system),
        graph_{component ? system.components[*component].name : whole_model_name, component, locations_only} {
    for (std::size_t slot = 0; slot < system.slots.size() && !locations_only; ++slot) {
      if (!component || system.slots[slot].component == *component) slots_.push_back(slot);
    }
  }

  /// States come in the order of their numbers.
  void add(const ir::State& state) {
    if (too_large()) return;
    if (state.error && graph_.component) {
      node_of_.push_back(no_node);
      return;
    }
    const auto [found, is_new] = node_by_key_.try_emplace(key_of(state), graph_.nodes.size());
    if (is_new) graph_.nodes.push_back({states_in(state)});
    node_of_.push_back(static_cast<std::uint8_t>(found->second));
  }

  const std::string& name() const { return graph_.name; }

  std::optional<StateGraph> finish(const search::Graph& explored) {
    if (too_large() || !add_edges(explored.lts)) return std::nullopt;
    graph_.complete = explored.complete();
    if (!graph_.component) mark_endings(explored);
    return std::move(graph_);
  }

 private:
  static constexpr std::uint8_t no_node = UINT8_MAX;
  static_assert(max_drawn_states < no_node);

  bool too_large() const { return graph_.nodes.size() > max_drawn_states; }

  std::vector<ir::Value> key_of(const ir::State& state) const {
    if (state.error) return {};
    const ir::Expr location = graph_.locations_only ? system_->components[*graph_.component].location : nullptr;
    std::vector<ir::Value> key{location ? ir::evaluate(location, state.values) : 0};
    for (const std::size_t slot : slots_) key.push_back(state.values[slot]);
    return key;
  }

  std::vector<ComponentState> states_in(const ir::State& state) const {
    std::vector<ComponentState> states = describe_state(*system_, state);
    if (graph_.component) states = {states[*graph_.component]};
    if (graph_.locations_only) states[0].variables.clear();
    return states;
  }

  bool add_edges(const ir::Lts& lts) {
    std::map<std::pair<std::size_t, std::size_t>, std::set<ir::LabelId>> labels;
    for (ir::StateId state = 0; state < lts.state_count(); ++state) {
      source::stop_point();
      for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
        const std::size_t from = node_of_[state];
        const std::size_t to = node_of_[lts.edge_target[edge]];
        // A step that leaves a component as it is cannot be told from a step of the others.
        if (to != no_node && (from != to || !graph_.component)) labels[{from, to}].insert(lts.edge_label[edge]);
      }
      if (labels.size() > max_drawn_edges) return false;
    }
    for (const auto& [ends, ids] : labels) {
      StateGraph::Edge edge{ends.first, ends.second};
      for (const ir::LabelId id : ids) edge.actions.push_back(ir::to_string(lts.labels[id], system_->actions));
      graph_.edges.push_back(std::move(edge));
    }
    return true;
  }

  void mark_endings(const search::Graph& explored) {
    const ir::Lts& lts = explored.lts;
    const auto mark = [&](ir::StateId state, StateGraph::Ending how) { graph_.nodes[node_of_[state]].ending = how; };
    for (ir::StateId state = 0; state < explored.expanded; ++state) {
      if (lts.first_edge[state] == lts.first_edge[state + 1]) mark(state, StateGraph::Ending::deadlock);
    }
    for (const ir::StateId state : lts.finished_states) mark(state, StateGraph::Ending::finished);
    if (lts.error_state) mark(*lts.error_state, StateGraph::Ending::error);
  }

  const ir::System* system_;
  StateGraph graph_;
  std::vector<std::size_t> slots_;
  std::map<std::vector<ir::Value>, std::size_t> node_by_key_;
  std::vector<std::uint8_t> node_of_;
};

/// The ways to draw one graph, the most detailed first.
using Projections = std::vector<Projection>;

std::vector<Projections> possible_graphs(const ir::System& system) {
  std::vector<Projections> graphs{{Projection(system, std::nullopt, false)}};
  for (std::size_t component = 0; component < system.components.size(); ++component) {
    Projections ways;
    if (system.components.size() > 1) ways.emplace_back(system, component, false);
    const std::vector<ir::Location>& locations = system.components[component].locations;
    const auto has_data = [](const ir::Location& location) { return !location.variables.empty(); };
    if (locations.size() > 1 && std::any_of(locations.begin(), locations.end(), has_data)) {
      ways.emplace_back(system, component, true);
    }
    if (!ways.empty()) graphs.push_back(std::move(ways));
  }
  return graphs;
}

void add_state_graphs(const ir::System& system, const search::Graph& explored, Figures& figures) {
  std::vector<Projections> graphs = possible_graphs(system);
  for (ir::StateId id = 0; id < explored.lts.state_count(); ++id) {
    source::stop_point();
    const ir::State state = explored.state(id);
    for (Projections& ways : graphs) {
      for (Projection& way : ways) way.add(state);
    }
  }
  for (Projections& ways : graphs) {
    std::optional<StateGraph> graph;
    for (auto way = ways.begin(); way != ways.end() && !graph; ++way) graph = way->finish(explored);
    if (!graph) {
      figures.undrawn.push_back(ways.front().name());
    } else if (!graph->component || graph->nodes.size() > 1) {
      figures.graphs.push_back(std::move(*graph));
    }
  }
}

Figures surveyed(const ir::Model& model, search::Options options) {
  options.max_states = std::min(options.max_states.value_or(UINT64_MAX), max_surveyed_states);
  options.strategy = search::Strategy::breadth_first;
  options.reduction = false;
  options.on_progress = nullptr;
  search::Goals goals{.exhaustive = true, .graph = true};
  logic::CoverageProbe probe(model.system);
  probe.request(goals);
  const search::Outcome outcome = search::search(model.system, goals, options);
  Figures figures;
  source::Diagnostics unheard;
  figures.coverage = describe_run(model, {.coverage = probe.result(outcome)}, unheard).coverage;
  if (outcome.graph && outcome.graph->expanded > 0) add_state_graphs(model.system, *outcome.graph, figures);
  return figures;
}

/// The verdicts stand, whatever becomes of the pictures.
Figures surveyed_if_possible(const ir::Model& model, const search::Options& limits) {
  try {
    source::stop_point();
    return surveyed(model, limits);
  } catch (const source::Stopped&) {
    return {};
  } catch (const source::InputError&) {
    return {};
  } catch (const std::bad_alloc&) {
    return {};
  }
}

}  // namespace

std::shared_ptr<const Figures> figures_of(const ir::Model& model, const search::Options& limits) {
  return std::make_shared<Figures>(surveyed_if_possible(model, limits));
}

std::shared_ptr<const Figures> figures_of(const Compared& compared, const search::Options& limits) {
  auto both = std::make_shared<Figures>();
  for (std::size_t side = 0; side < compared.models.size(); ++side) {
    Figures own = surveyed_if_possible(*compared.models[side], limits);
    const std::string prefix = compared.names[side] + ": ";
    for (StateGraph& graph : own.graphs) {
      graph.name.insert(0, prefix);
      both->graphs.push_back(std::move(graph));
    }
    for (const std::string& name : own.undrawn) both->undrawn.push_back(prefix + name);
    if (side == relate::left_side) both->coverage = std::move(own.coverage);
  }
  return both;
}

}  // namespace railcheck::report
