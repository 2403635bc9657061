#pragma once

#include <tsl/robin_map.h>

#include <deque>
#include <functional>
#include <optional>
#include <unordered_map>

#include "checker/logic/mu/menus.hpp"
#include "checker/logic/mu/unfolding.hpp"
#include "checker/search/graph.hpp"

namespace railcheck::logic::mu {

/// The question whether a node holds in a state.
struct Position {
  NodeId node = root_node;
  ir::StateId state = 0;

  std::uint64_t key() const { return std::uint64_t{node} << 32U | state; }
};

struct PositionKeyHash {
  std::size_t operator()(std::uint64_t key) const {
    key *= 0x9E3779B97F4A7C15U;
    return key ^ key >> 32U;
  }
};

/// A formula together with the explored part of a state space. Nothing is stored for a position.
class Product {
 public:
  /// Those of a node in the same state.
  struct Operands {
    std::vector<NodeId> local;
    std::vector<NodeId> others;
  };

  /// Both must outlive this.
  Product(const Terms& terms, const search::Graph& graph);

  const search::Graph& graph() const { return graph_; }
  Unfolding& formula() { return formula_; }
  /// The reference stays valid.
  const Targets& after(NodeId node, ir::LabelId label);

  /// Local nodes are worked out here, once for each menu, and the solvers take them as given.
  bool is_local(NodeId node) const { return menus_ && node > root_node && formula_.term_of(node).is_local; }
  /// The reference stays valid.
  const Operands& operands(NodeId node);
  /// The value of a local node. For another one, the value of its local operands together.
  Truth local_truth(Position position);
  /// The same for positions that differ in neither node nor menu. Only where there are local nodes.
  std::uint64_t menu_key(Position position) { return Position{position.node, menus_.value().of(position.state)}.key(); }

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
  Truth work_out_local_truth(Position position);

  const search::Graph& graph_;
  Unfolding formula_;
  std::unordered_map<std::uint64_t, Targets> after_;
  std::optional<Menus> menus_;
  std::deque<std::optional<Operands>> operands_;
  tsl::robin_map<std::uint64_t, Truth, PositionKeyHash> local_truths_;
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
  /// With a verdict: whether a position that is not local is proved to have that same value.
  std::function<bool(Position)> agrees;
};

/// For formulas with few instances, and alternation that settles in a few rounds. Takes linear time, and as a rule one
/// bit for each position.
std::optional<Decision> decide_by_sweeps(Product& product);

/// For any formula. Throws std::logic_error if the solver's strategies do not win.
Decision decide_by_game(Product& product);

}  // namespace railcheck::logic::mu
