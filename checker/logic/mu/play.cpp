#include "checker/logic/mu/play.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

/// Loops are looked for among this many positions, and then each time among four times as many.
constexpr Vertex first_loop_search = 4096;

/// The one operand that is worth following where the losing side chooses, as `q` is in `p => q`.
std::optional<NodeId> loser_choice(Unfolding& formula, NodeId id) {
  const Node& node = formula[id];
  if (node.here.nodes.empty()) return std::nullopt;
  if (node.here.nodes.size() == 1 && node.steps.empty()) return node.here.nodes.front();
  const Term& term = formula.term_of(id);
  const bool modal =
      term.source->kind == ir::StateFormula::Kind::box || term.source->kind == ir::StateFormula::Kind::diamond;
  if (modal || term.kind == Term::Kind::quantifier) return std::nullopt;
  const auto leads_back = [&](TermId other) { return term.cycle && formula.terms()[other].cycle == term.cycle; };
  if (std::ranges::any_of(node.steps, leads_back, &Instance::term)) return std::nullopt;

  std::set<TermId> seen;
  std::optional<NodeId> recursive;
  NodeId last = node.here.nodes.front();
  for (const NodeId operand : node.here.nodes) {
    const TermId other = formula[operand].instance.term;
    if (!seen.insert(other).second || (leads_back(other) && recursive)) return std::nullopt;
    if (leads_back(other)) recursive = operand;
    if (other == *seen.rbegin()) last = operand;
  }
  return recursive.value_or(last);
}

/// Fixes the loser's choices. The winner wins against any strategy, so a winning path is there to be found.
class PlaySearch {
 public:
  PlaySearch(Product& product, Side winner, const std::function<bool(Position)>& agrees)
      : product_(product), winner_(winner), agrees_(agrees) {}

  Play run() {
    discover({}, no_vertex);
    for (std::size_t loop_search = first_loop_search; !end_ && moves_.size() < reached_.size();) {
      expand(moves_.size());
      if (moves_.size() < loop_search && moves_.size() < reached_.size()) continue;
      loop_search *= 4;
      if (std::optional<Play> lasso = end_ ? std::nullopt : find_lasso()) return std::move(*lasso);
    }
    if (!end_) throw std::logic_error("no run bears out the verdict on a formula");
    return {stem_to(*end_), {}};
  }

 private:
  struct Reached {
    PlayStep step;
    Vertex parent;
  };

  /// Calls `visit(step)` for those that stay in the state.
  template <typename Visit>
  void for_each_local(Position from, const Visit& visit) {
    const Node& node = product_.formula()[from.node];
    if (node.side != winner_) {
      if (const auto choice = loser_choice(product_.formula(), from.node)) visit(PlayStep{{*choice, from.state}});
      return;
    }
    for (const NodeId operand : node.here.nodes) {
      if (agrees_({operand, from.state})) visit(PlayStep{{operand, from.state}});
    }
  }

  template <typename Visit>
  void for_each_step(Position from, const Visit& visit) {
    for_each_local(from, visit);
    if (product_.formula()[from.node].side != winner_) return;
    product_.for_each_move(from, [&](ir::EdgeId edge, const Targets& targets) {
      for (const NodeId operand : targets.nodes) {
        const Position to{operand, product_.graph().lts.edge_target[edge]};
        if (agrees_(to)) visit(PlayStep{to, edge});
      }
    });
  }

  /// Takes in the operands in the same state at once, so that positions are numbered by their number of transitions.
  Vertex discover(const PlayStep& step, Vertex parent) {
    const auto add = [&](const PlayStep& next, Vertex from) {
      const auto [entry, added] = vertices_.try_emplace(next.to.key(), static_cast<Vertex>(reached_.size()));
      if (added) reached_.push_back({next, from});
      return entry->second;
    };
    auto next = static_cast<Vertex>(reached_.size());
    const Vertex vertex = add(step, parent);
    for (; next < reached_.size() && !end_; ++next) {
      const Position position = reached_[next].step.to;
      if (product_.formula()[position.node].side != winner_ && !loser_choice(product_.formula(), position.node))
        end_ = next;
      for_each_local(position, [&](const PlayStep& local) { add(local, next); });
    }
    return vertex;
  }

  void expand(Vertex vertex) {
    source::stop_point();
    for_each_step(reached_[vertex].step.to,
                  [&](const PlayStep& step) { moves_.targets.push_back(discover(step, vertex)); });
    moves_.end_vertex();
  }

  std::vector<PlayStep> stem_to(Vertex vertex) const {
    std::vector<PlayStep> stem;
    for (; reached_[vertex].parent != no_vertex; vertex = reached_[vertex].parent)
      stem.push_back(reached_[vertex].step);
    std::ranges::reverse(stem);
    return stem;
  }

  std::optional<Play> find_lasso() {
    Digraph graph = moves_;
    while (graph.size() < reached_.size()) graph.end_vertex();
    std::vector<Priority> priorities;
    priorities.reserve(reached_.size());
    for (const Reached& reached : reached_) priorities.push_back(product_.formula()[reached.step.to.node].priority);
    const std::optional<Vertex> start = find_winning_cycle(graph, priorities, winner_);
    if (!start) return std::nullopt;
    return Play{stem_to(*start), loop_from(*start, graph, priorities)};
  }

  /// A shortest cycle on which no priority is below that of `start`.
  std::vector<PlayStep> loop_from(Vertex start, const Digraph& graph, const std::vector<Priority>& priorities) {
    std::vector<Vertex> parents(graph.size(), no_vertex);
    std::vector<Vertex> queue{start};
    for (std::size_t next = 0; parents[start] == no_vertex; ++next) {
      for (const Vertex target : graph.successors(queue.at(next))) {
        if (parents[target] != no_vertex || priorities[target] < priorities[start]) continue;
        parents[target] = queue[next];
        queue.push_back(target);
      }
    }
    std::vector<PlayStep> loop;
    for (Vertex vertex = start; loop.empty() || vertex != start; vertex = parents[vertex]) {
      loop.push_back(step_between(reached_[parents[vertex]].step.to, reached_[vertex].step.to));
    }
    std::ranges::reverse(loop);
    return loop;
  }

  PlayStep step_between(Position from, Position to) {
    std::optional<PlayStep> found;
    for_each_step(from, [&](const PlayStep& step) {
      if (!found && step.to.key() == to.key()) found = step;
    });
    return found.value();
  }

  Product& product_;
  Side winner_;
  const std::function<bool(Position)>& agrees_;
  std::vector<Reached> reached_;
  std::unordered_map<std::uint64_t, Vertex> vertices_;
  /// Of the positions expanded so far.
  Digraph moves_;
  std::optional<Vertex> end_;
};

}  // namespace

std::vector<ir::EdgeId> edges_of(const std::vector<PlayStep>& steps) {
  std::vector<ir::EdgeId> edges;
  for (const PlayStep& step : steps) {
    if (step.edge) edges.push_back(*step.edge);
  }
  return edges;
}

Play find_play(Product& product, Side winner, const std::function<bool(Position)>& agrees) {
  return PlaySearch(product, winner, agrees).run();
}

Play find_play(Product& product, const Decision& decision) {
  const bool holds = decision.holds.value();
  return find_play(product, holds ? Side::any : Side::all, [&](Position at) {
    return product.is_local(at.node) ? product.local_truth(at) == truth_of(holds) : decision.agrees(at);
  });
}

}  // namespace railcheck::logic::mu
