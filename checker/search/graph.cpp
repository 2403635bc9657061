#include "checker/search/graph.hpp"

#include <algorithm>
#include <stdexcept>

#include "checker/eval/stepper.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::search {

std::vector<ir::EdgeId> shortest_path(const Graph& graph, ir::StateId target) {
  // The numbering is breadth-first, so the first edge into a state comes from the level before, and a state's parent
  // was entered by an earlier edge still.
  const ir::Lts& lts = graph.lts;
  std::vector<ir::EdgeId> entered_by(target + 1);
  ir::StateId next_new = 1;
  for (ir::EdgeId edge = 0; next_new <= target; ++edge) {
    if (lts.edge_target[edge] == next_new) entered_by[next_new++] = edge;
  }
  std::vector<ir::EdgeId> path;
  while (target != 0) {
    path.push_back(entered_by[target]);
    const auto after = std::upper_bound(lts.first_edge.begin(), lts.first_edge.end(), path.back());
    target = static_cast<ir::StateId>(after - lts.first_edge.begin() - 1);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

eval::Trace trace_along(const ir::System& system, const Graph& graph, std::span<const ir::EdgeId> stem,
                        std::span<const ir::EdgeId> loop) {
  const source::StopShield shield;
  const eval::Stepper stepper(system);
  eval::Trace trace;
  if (!loop.empty()) trace.loop_start = stem.size();
  for (const auto edges : {stem, loop}) {
    for (const ir::EdgeId edge : edges) {
      const ir::State target = graph.state(graph.lts.edge_target[edge]);
      const ir::Label& label = graph.lts.labels[graph.lts.edge_label[edge]];
      if (!stepper.extend(trace, [&](const eval::Step& one) { return one.label == label && one.target == target; })) {
        throw std::logic_error("the reference interpreter cannot follow a path of the search");
      }
    }
  }
  if (!eval::replays(system, trace)) throw std::logic_error("a loop does not return to its start");
  return trace;
}

}  // namespace railcheck::search
