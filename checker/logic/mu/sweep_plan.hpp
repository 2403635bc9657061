#pragma once

#include "checker/logic/mu/product.hpp"

namespace railcheck::logic::mu {

struct FlatNode {
  Side side = Side::all;
  Priority priority = no_priority;
  std::vector<NodeId> here;
  /// The successors of a label are the node's operands after it. No label has any if the node has no steps.
  Digraph after;
  /// If set, it has no operands, and its value is the `local_truth` of this node of the formula.
  std::optional<NodeId> given;

  bool has_steps() const { return after.size() > 0; }
};

struct Block {
  std::vector<NodeId> nodes;
  /// True for a greatest fixpoint. A position changes at most once, from this value.
  bool start = false;
  bool recursive = false;
  /// With alternation: the nodes from the first fixpoint of the other kind inwards.
  std::vector<Block> inner;
};

/// It numbers the nodes anew, but for the constants and the root.
struct Plan {
  std::vector<FlatNode> nodes;
  /// The number here of each node of the formula that the root can lead to, without passing a local one.
  std::vector<NodeId> numbers;
  /// Each needs only itself and those before it.
  std::vector<Block> blocks;
  bool uses_unknown = false;
};

/// Nothing if the formula has too many nodes for sweeps.
std::optional<Plan> make_plan(Product& product);

}  // namespace railcheck::logic::mu
