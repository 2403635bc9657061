#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <stdexcept>
#include <vector>

#include "frontend/ir/lts.hpp"
#include "frontend/source/stop.hpp"

/// Cycles in a graph whose arcs are worked out on demand. Such a graph has `size()`, `Cursor first(Vertex)`, and
/// `bool next(Vertex, Cursor&, Arc&)`, which gives each arc of a vertex in turn.
namespace railcheck::logic::fltl {

using Vertex = std::uint32_t;

inline constexpr ir::EdgeId no_edge = std::numeric_limits<ir::EdgeId>::max();

struct Arc {
  Vertex target = 0;
  /// `no_edge` if the system takes no step.
  ir::EdgeId edge = 0;
  const std::vector<std::uint32_t>* postponed = nullptr;
};

struct Cursor {
  ir::EdgeId edge = 0;
  std::uint32_t move = 0;
};

/// A transition system as such a graph.
struct PlainGraph {
  const ir::Lts& lts;

  std::size_t size() const { return lts.state_count(); }
  Cursor first(Vertex state) const { return {lts.first_edge[state], 0}; }
  bool next(Vertex state, Cursor& cursor, Arc& arc) const {
    if (cursor.edge == lts.first_edge[state + 1]) return false;
    arc = {lts.edge_target[cursor.edge], cursor.edge, nullptr};
    ++cursor.edge;
    return true;
  }
};

/// Calls `visit(members)` for each strongly connected component that vertex 0 reaches. From then on its members have
/// the same number in `component`, which no other vertex has. This is Pearce, "A space-efficient algorithm for finding
/// strongly connected components", without recursion.
template <typename Graph, typename Visit>
void for_each_component(Graph& graph, std::vector<std::uint32_t>& component, const Visit& visit) {
  struct Frame {
    Vertex vertex;
    Cursor cursor;
    bool is_root;
  };
  component.assign(graph.size(), 0);
  std::uint32_t index = 0;
  std::uint32_t number = std::numeric_limits<std::uint32_t>::max();
  std::vector<Frame> path;
  std::vector<Vertex> waiting;
  const auto enter = [&](Vertex vertex) {
    source::stop_point();
    component[vertex] = ++index;
    path.push_back({vertex, graph.first(vertex), true});
  };
  const auto lower_to = [&](Vertex reached) {
    if (component[reached] >= component[path.back().vertex]) return;
    component[path.back().vertex] = component[reached];
    path.back().is_root = false;
  };
  for (enter(0); !path.empty();) {
    if (Arc arc; graph.next(path.back().vertex, path.back().cursor, arc)) {
      if (component[arc.target] == 0) {
        enter(arc.target);
      } else {
        lower_to(arc.target);
      }
      continue;
    }
    const Frame done = path.back();
    path.pop_back();
    waiting.push_back(done.vertex);
    if (!done.is_root) {
      lower_to(done.vertex);
      continue;
    }
    std::size_t start = waiting.size() - 1;
    while (start > 0 && component[waiting[start - 1]] >= component[done.vertex]) --start;
    const std::span<const Vertex> members(waiting.data() + start, waiting.size() - start);
    for (const Vertex member : members) component[member] = number;
    index -= static_cast<std::uint32_t>(members.size());
    --number;
    visit(members);
    waiting.resize(start);
  }
}

/// Appends a shortest path that stays in the component of `from` and ends with an arc for which `is_goal` holds.
template <typename Graph, typename Goal>
void append_path(Graph& graph, const std::vector<std::uint32_t>& component, Vertex from, const Goal& is_goal,
                 std::vector<Arc>& path) {
  struct Reached {
    Arc by;
    std::uint32_t parent;
  };
  std::vector<Reached> queue{{{from}, 0}};
  std::vector<bool> seen(graph.size());
  seen[from] = true;
  for (std::uint32_t head = 0; head < queue.size(); ++head) {
    source::stop_point();
    const Vertex vertex = queue[head].by.target;
    Arc arc;
    for (Cursor cursor = graph.first(vertex); graph.next(vertex, cursor, arc);) {
      if (component[arc.target] != component[from]) continue;
      if (is_goal(arc)) {
        std::vector<Arc> backwards{arc};
        for (std::uint32_t at = head; at != 0; at = queue[at].parent) backwards.push_back(queue[at].by);
        path.insert(path.end(), backwards.rbegin(), backwards.rend());
        return;
      }
      if (!seen[arc.target]) queue.push_back({arc, head});
      seen[arc.target] = true;
    }
  }
  throw std::logic_error("a strongly connected component lacks an arc that it was seen to have");
}

/// Leads `path`, which starts at `entry`, back there, and returns its edges.
template <typename Graph>
std::vector<ir::EdgeId> close_loop(Graph& graph, const std::vector<std::uint32_t>& component, Vertex entry,
                                   std::vector<Arc> path) {
  if (path.empty() || path.back().target != entry) {
    const auto returns = [&](const Arc& arc) { return arc.target == entry; };
    append_path(graph, component, path.empty() ? entry : path.back().target, returns, path);
  }
  std::vector<ir::EdgeId> edges;
  for (const Arc& arc : path) {
    if (arc.edge != no_edge) edges.push_back(arc.edge);
  }
  return edges;
}

}  // namespace railcheck::logic::fltl
