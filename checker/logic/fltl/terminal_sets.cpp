#include "checker/logic/fltl/terminal_sets.hpp"

#include <map>
#include <utility>

#include "checker/logic/fltl/cycles.hpp"

namespace railcheck::logic::fltl {
namespace {

/// The actions of a component, or nothing if it is not known to be terminal.
std::optional<std::vector<ir::ActionId>> terminal_actions(const search::Graph& graph, std::span<const Vertex> members,
                                                          const std::vector<std::uint32_t>& component,
                                                          std::vector<std::uint32_t>& last_seen_in) {
  const ir::Lts& lts = graph.lts;
  const std::uint32_t number = component[members[0]];
  std::vector<ir::ActionId> actions;
  for (const Vertex state : members) {
    if (state >= graph.expanded || state == lts.error_state) return std::nullopt;
    for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
      if (component[lts.edge_target[edge]] != number) return std::nullopt;
      if (std::exchange(last_seen_in[lts.edge_label[edge]], number) == number) continue;
      for (const ir::Action& action : lts.labels[lts.edge_label[edge]]) actions.push_back(action.id);
    }
  }
  std::sort(actions.begin(), actions.end());
  return actions;
}

}  // namespace

TerminalSets find_terminal_sets(const search::Graph& graph) {
  TerminalSets found{graph.expanded, {}, {}};
  if (graph.lts.state_count() == 0) return found;
  PlainGraph plain{graph.lts};
  std::vector<std::uint32_t> last_seen_in(graph.lts.labels.size());
  std::map<std::vector<ir::ActionId>, std::pair<ir::StateId, std::size_t>> nearest;
  for_each_component(plain, found.component, [&](std::span<const Vertex> members) {
    auto actions = terminal_actions(graph, members, found.component, last_seen_in);
    if (!actions) return;
    const std::pair set(*std::min_element(members.begin(), members.end()), members.size());
    auto& best = nearest.try_emplace(std::move(*actions), set).first->second;
    best = std::min(best, set);
  });
  for (const auto& [actions, set] : nearest) found.sets.push_back({set.first, set.second, actions});
  std::sort(found.sets.begin(), found.sets.end(),
            [](const TerminalSet& left, const TerminalSet& right) { return left.entry < right.entry; });
  return found;
}

}  // namespace railcheck::logic::fltl
