#include <algorithm>

#include "checker/report/html/figures.hpp"

namespace railcheck::report {
namespace {

/// Follows a trace through a graph. Several nodes may look alike, so it keeps all that the trace can be in.
class GraphWalk {
 public:
  GraphWalk(const StateGraph& graph, const Trace& trace) : graph_(graph), states_(trace.initial) {
    if (fits(0)) nodes_ = {0};
  }

  std::optional<std::size_t> node() const { return nodes_.empty() ? std::nullopt : std::optional(nodes_.front()); }

  void take(const Step& step) {
    if (step.error) states_.clear();
    bool changed = !graph_.component || step.error;
    for (const Update& update : step.updates) {
      if (update.component < states_.size()) states_[update.component] = update.state;
      changed = changed || (update.component == graph_.component && (update.moved || !graph_.locations_only));
    }
    if (!changed) return;
    std::vector<std::size_t> next;
    for (const StateGraph::Edge& edge : graph_.edges) {
      if (has(nodes_, edge.from) && !has(next, edge.to) && has(edge.actions, step.action) && fits(edge.to)) {
        next.push_back(edge.to);
      }
    }
    nodes_ = std::move(next);
  }

 private:
  template <typename Item>
  static bool has(const std::vector<Item>& items, const Item& item) {
    return std::find(items.begin(), items.end(), item) != items.end();
  }

  /// Files are compared by identity, so the trace of one model never fits the graph of another.
  bool is_same(const ComponentState& one, const ComponentState& other) const {
    return one.location == other.location && one.span.file == other.span.file && one.span.begin == other.span.begin &&
           (graph_.locations_only || one.variables == other.variables);
  }

  bool fits(std::size_t node) const {
    const std::vector<ComponentState>& drawn = graph_.nodes[node].states;
    if (graph_.component) return *graph_.component < states_.size() && is_same(drawn[0], states_[*graph_.component]);
    return std::equal(drawn.begin(), drawn.end(), states_.begin(), states_.end(),
                      [&](const ComponentState& one, const ComponentState& other) { return is_same(one, other); });
  }

  const StateGraph& graph_;
  std::vector<ComponentState> states_;
  std::vector<std::size_t> nodes_;
};

}  // namespace

std::vector<std::optional<std::size_t>> path_through(const StateGraph& graph, const Trace& trace) {
  GraphWalk walk(graph, trace);
  std::vector<std::optional<std::size_t>> path{walk.node()};
  for (const Step& step : trace.steps) {
    walk.take(step);
    path.push_back(walk.node());
  }
  return path;
}

}  // namespace railcheck::report
