#include <algorithm>
#include <array>

#include "checker/report/diagram/sequence.hpp"
#include "checker/report/html/data/data.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

Json page_state(const ComponentState& state, PageSources& sources) {
  Json json = Json::object();
  json.set("location", state.location).set("place", sources.place(state.span));
  json.set("variables", Json::array_of(state.variables, [](const Variable& variable) {
             return Json(std::vector<std::string>{variable.name, variable.value});
           }));
  return json;
}

Json page_update(const Update& update, PageSources& sources) {
  Json json = Json::object();
  json.set("component", update.component).set("state", page_state(update.state, sources)).set("moved", update.moved);
  json.set("changes", Json::array_of(update.changes, [](const Change& change) {
             Json item = Json::object();
             item.set("name", change.name).set("before", json_or_null(change.before)).set("after", change.after);
             return item;
           }));
  return json;
}

Json page_step(const Step& step, const Sequence::Row& row, PageSources& sources) {
  Json json = Json::object();
  json.set("label", row.label).set("lanes", json_numbers(row.lanes)).set("told", !step.story.empty());
  json.set("error", step.error);
  json.set("parts", Json::array_of(step.participants, [&](const Participant& participant) {
             Json item = Json::object();
             item.set("component", participant.component).set("place", sources.place(participant.span));
             return item;
           }));
  json.set("updates", Json::array_of(step.updates, [&](const Update& one) { return page_update(one, sources); }));
  return json;
}

Json page_stuck(const Stuck& stuck) {
  Json json = Json::object();
  json.set("component", stuck.component).set("finished", stuck.finished);
  json.set("offers", Json::array_of(stuck.offers, [](const Offer& offer) {
             Json item = Json::object();
             item.set("action", offer.action).set("enabled", offer.enabled).set("condition", excerpt(offer.condition));
             return item;
           }));
  return json;
}

/// Null if the trace is not one of this graph's model.
Json page_path(const StateGraph& graph, const Trace& trace) {
  const auto path = path_through(graph, trace);
  return path.front() ? Json::array_of(path, json_or_null<std::size_t>) : Json();
}

/// Such as "Train(position = 2)", or without names "Train(2)".
std::string node_text(const ComponentState& state, bool with_names) {
  std::vector<std::string> values;
  values.reserve(state.variables.size());
  for (const Variable& variable : state.variables) {
    values.push_back(with_names ? variable.name + " = " + variable.value : variable.value);
  }
  return values.empty() ? state.location : state.location + "(" + joined(values, ", ") + ")";
}

Json page_node(const StateGraph::Node& node) {
  constexpr std::array endings{"", "deadlock", "finished", "error"};
  Json json = Json::object();
  json.set("brief", Json::array_of(node.states, [](const ComponentState& state) { return node_text(state, false); }));
  json.set("lines", Json::array_of(node.states, [](const ComponentState& state) { return node_text(state, true); }));
  json.set("ending", endings.at(static_cast<std::size_t>(node.ending)));
  return json;
}

Json page_edge(const StateGraph::Edge& edge) {
  constexpr std::size_t most_named = 12;
  const auto named = static_cast<std::ptrdiff_t>(std::min(edge.actions.size(), most_named));
  Json json = Json::object();
  json.set("from", edge.from).set("to", edge.to).set("count", edge.actions.size());
  json.set("actions", std::vector<std::string>(edge.actions.begin(), edge.actions.begin() + named));
  return json;
}

/// A loop that does not fit is no longer marked as one.
Trace without_first_steps(const Trace& trace, std::size_t count) {
  const auto kept = trace.steps.begin() + static_cast<std::ptrdiff_t>(count);
  Trace rest{trace.components, trace.initial, {kept, trace.steps.end()}, std::nullopt, trace.stuck};
  for (auto step = trace.steps.begin(); step != kept; ++step) {
    for (const Update& update : step->updates) rest.initial[update.component] = update.state;
  }
  if (trace.loop_start && *trace.loop_start >= count) rest.loop_start = *trace.loop_start - count;
  return rest;
}

Json page_whole_trace(const Trace& trace, const std::string& title, const Figures& figures, PageSources& sources) {
  const Diagram diagram{title, sequence_of(trace)};
  const Sequence& sequence = diagram.sequence;
  Json steps = Json::array();
  for (std::size_t index = 0; index < trace.steps.size(); ++index) {
    steps.push(page_step(trace.steps[index], sequence.rows[index], sources));
  }
  Json json = Json::object();
  json.set("components", Json::array_of(trace.components, [](const Component& component) {
             Json item = Json::object();
             item.set("name", component.name).set("observer", component.observer);
             return item;
           }));
  json.set("initial", Json::array_of(trace.initial, [&](const auto& state) { return page_state(state, sources); }));
  json.set("steps", std::move(steps)).set("loop", json_or_null(trace.loop_start));
  json.set("stuck", Json::array_of(trace.stuck, page_stuck));
  json.set("lifelines", sequence.lifelines).set("ending", sequence.ending);
  json.set("paths", Json::array_of(figures.graphs, [&](const StateGraph& graph) { return page_path(graph, trace); }));
  json.set("mermaid", to_mermaid(diagram)).set("svg", to_svg(diagram));
  return json;
}

}  // namespace

Json page_trace(const Trace& trace, const std::string& title, const Figures& figures, PageSources& sources) {
  const std::size_t skipped = trace.steps.size() - std::min(trace.steps.size(), max_page_steps);
  const std::string note = " (without its first " + counted(skipped, "step") + ")";
  Json json = skipped == 0 ? page_whole_trace(trace, title, figures, sources)
                           : page_whole_trace(without_first_steps(trace, skipped), title + note, {}, sources);
  json.set("skipped", skipped);
  return json;
}

Json page_graph(const StateGraph& graph) {
  Json json = Json::object();
  json.set("name", graph.name).set("whole", !graph.component).set("complete", graph.complete);
  json.set("locationsOnly", graph.locations_only);
  json.set("nodes", Json::array_of(graph.nodes, page_node)).set("edges", Json::array_of(graph.edges, page_edge));
  return json;
}

}  // namespace railcheck::report
