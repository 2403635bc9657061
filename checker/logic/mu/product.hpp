#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "checker/logic/mu/unfolding.hpp"
#include "checker/search/graph.hpp"

namespace railcheck::logic::mu {

/// The question whether a node holds in a state.
struct Position {
  NodeId node = root_node;
  ir::StateId state = 0;

  std::uint64_t key() const { return std::uint64_t{node} << 32U | state; }
};

/// A formula together with the explored part of a state space. Nothing is stored for a position.
class Product {
 public:
  /// Both must outlive this.
  Product(const Terms& terms, const search::Graph& graph) : graph_(graph), formula_(terms, &graph.lts.labels) {}

  const search::Graph& graph() const { return graph_; }
  Unfolding& formula() { return formula_; }
  /// The reference stays valid.
  const Targets& after(NodeId node, ir::LabelId label);

  /// Whether the node looks at transitions of the state that have not been explored.
  bool is_cut_off(Position position) {
    return position.state >= graph_.expanded && !formula_[position.node].steps.empty();
  }

  /// Calls `visit(edge, targets)` for each transition that the node looks at.
  template <typename Visit>
  void for_each_move(Position from, const Visit& visit) {
    if (formula_[from.node].steps.empty()) return;
    const ir::Lts& lts = graph_.lts;
    for (ir::EdgeId edge = lts.first_edge[from.state]; edge < lts.first_edge[from.state + 1]; ++edge) {
      visit(edge, after(from.node, lts.edge_label[edge]));
    }
  }

 private:
  const search::Graph& graph_;
  Unfolding formula_;
  std::unordered_map<std::uint64_t, Targets> after_;
};

inline const Targets& Product::after(NodeId node, ir::LabelId label) {
  const std::uint64_t key = std::uint64_t{node} << 32U | label;
  if (const auto known = after_.find(key); known != after_.end()) return known->second;
  return after_.emplace(key, formula_.after(node, graph_.lts.labels[label])).first->second;
}

/// What a solver found out.
struct Decision {
  /// Nothing if it depends on an unexplored state or on `unknown_node`.
  std::optional<bool> holds;
  /// With a verdict: whether a position is proved to have that same value.
  std::function<bool(Position)> agrees;
};

/// For formulas with few instances, and alternation that settles in a few rounds. Takes linear time, and as a rule one
/// bit for each position.
std::optional<Decision> decide_by_sweeps(Product& product);

/// For any formula. Throws std::logic_error if the solver's strategies do not win.
Decision decide_by_game(Product& product);

}  // namespace railcheck::logic::mu
