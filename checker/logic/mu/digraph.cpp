#include "checker/logic/mu/digraph.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

/// Tarjan, "Depth-First Search and Linear Graph Algorithms", with an explicit stack.
class ComponentSearch {
 public:
  ComponentSearch(const Digraph& graph, const std::vector<bool>& kept)
      : graph_(graph), kept_(kept), low_(graph.size(), no_vertex) {
    found_.of.assign(graph.size(), no_vertex);
  }

  Components run() && {
    for (Vertex root = 0; root < graph_.size(); ++root) {
      if (is_kept(root) && low_[root] == no_vertex) enter(root);
      while (!calls_.empty()) advance();
    }
    return std::move(found_);
  }

 private:
  struct Call {
    Vertex vertex;
    std::uint32_t edge;
    /// Its place on `open_`, which serves as its number.
    Vertex place;
  };

  bool is_kept(Vertex vertex) const { return kept_.empty() || kept_[vertex]; }

  void enter(Vertex vertex) {
    source::stop_point();
    low_[vertex] = static_cast<Vertex>(open_.size());
    calls_.push_back({vertex, graph_.first[vertex], low_[vertex]});
    open_.push_back(vertex);
  }

  void advance() {
    Call& call = calls_.back();
    for (; call.edge < graph_.first[call.vertex + 1]; ++call.edge) {
      const Vertex next = graph_.targets[call.edge];
      if (!is_kept(next) || found_.of[next] != no_vertex) continue;
      if (low_[next] == no_vertex) return enter(next);
      low_[call.vertex] = std::min(low_[call.vertex], low_[next]);
    }
    if (low_[call.vertex] == call.place) close_component(call.place);
    calls_.pop_back();
  }

  void close_component(Vertex from) {
    for (std::size_t place = from; place < open_.size(); ++place) {
      found_.of[open_[place]] = found_.members.size();
      found_.members.targets.push_back(open_[place]);
    }
    found_.members.end_vertex();
    open_.resize(from);
  }

  const Digraph& graph_;
  const std::vector<bool>& kept_;
  std::vector<Vertex> low_;
  std::vector<Vertex> open_;
  std::vector<Call> calls_;
  Components found_;
};

}  // namespace

void Digraph::end_vertex() {
  if (targets.size() >= no_vertex) throw source::Stopped(source::StopReason::max_memory);
  first.push_back(static_cast<std::uint32_t>(targets.size()));
}

Digraph reversed(const Digraph& graph) {
  Digraph back{std::vector<std::uint32_t>(graph.first.size()), std::vector<Vertex>(graph.targets.size())};
  for (const Vertex target : graph.targets) ++back.first[target];
  std::partial_sum(back.first.begin(), back.first.end(), back.first.begin());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    source::stop_point();
    for (const Vertex target : graph.successors(vertex)) back.targets[--back.first[target]] = vertex;
  }
  return back;
}

bool Components::has_cycle(const Digraph& graph, Vertex component) const {
  const std::span<const Vertex> all = members.successors(component);
  return all.size() > 1 || std::ranges::count(graph.successors(all.front()), all.front()) > 0;
}

Components strong_components(const Digraph& graph, const std::vector<bool>& kept) {
  return ComponentSearch(graph, kept).run();
}

std::optional<Vertex> find_winning_cycle(const Digraph& graph, const std::vector<Priority>& priorities, Side side) {
  std::set<Priority> favourable;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    if (favoured_by(priorities[vertex]) == side) favourable.insert(priorities[vertex]);
  }
  std::optional<Vertex> earliest;
  std::vector<bool> kept(graph.size());
  for (const Priority lowest : favourable) {
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) kept[vertex] = priorities[vertex] >= lowest;
    const Components components = strong_components(graph, kept);
    for (Vertex vertex = 0; vertex < earliest.value_or(graph.size()); ++vertex) {
      if (priorities[vertex] == lowest && components.has_cycle(graph, components.of[vertex])) earliest = vertex;
    }
  }
  return earliest;
}

}  // namespace railcheck::logic::mu
