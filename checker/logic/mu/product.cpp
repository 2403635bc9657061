#include "checker/logic/mu/product.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {

Product::Product(const Terms& terms, const search::Graph& graph) : graph_(graph), formula_(terms, &graph.lts.labels) {
  // Without such a quantifier there are few local nodes, and finding the menus would cost more than it saves.
  const auto multiplies_local_nodes = [](const Term& term) {
    return term.kind == Term::Kind::quantifier && term.is_local && !term.is_data;
  };
  if (std::ranges::any_of(terms.terms, multiplies_local_nodes)) menus_.emplace(terms, graph);
}

const Product::Operands& Product::operands(NodeId node) {
  if (node >= operands_.size()) operands_.resize(node + 1);
  std::optional<Operands>& known = operands_[node];
  if (known) return *known;
  Operands split;
  for (const NodeId operand : formula_[node].here.nodes)
    (is_local(operand) ? split.local : split.others).push_back(operand);
  return known.emplace(std::move(split));
}

Truth Product::local_truth(Position position) {
  if (position.node == unknown_node) return Truth::open;
  if (position.node < root_node) return truth_of(position.node == true_node);
  const std::uint64_t key = menu_key(position);
  if (const auto known = local_truths_.find(key); known != local_truths_.end()) return known->second;
  const Truth truth = work_out_local_truth(position);
  local_truths_.emplace(key, truth);
  return truth;
}

Truth Product::work_out_local_truth(Position position) {
  source::stop_point();
  const Side side = formula_[position.node].side;
  Truth result = truth_of(!wanted_by(side));
  const auto take_in = [&](const std::vector<NodeId>& nodes) {
    for (const NodeId operand : nodes) weigh(side, result, [&] { return local_truth({operand, position.state}); });
  };
  if (is_local(position.node)) {
    if (is_cut_off(position)) result = Truth::open;
    // All its other operands are constants, so their state does not matter.
    for_each_move(position, [&](ir::EdgeId, const Targets& targets) { take_in(targets.nodes); });
    take_in(operands(position.node).others);
  }
  take_in(operands(position.node).local);
  return result;
}

}  // namespace railcheck::logic::mu
