#include "checker/logic/mu/sweep_plan.hpp"

#include <algorithm>

namespace railcheck::logic::mu {
namespace {

/// Sweeps visit every position, reachable or not, so they suit only so many nodes.
constexpr std::size_t max_swept_nodes = 512;
constexpr NodeId unnumbered = UINT32_MAX;

class Flattener {
 public:
  explicit Flattener(Product& product) : product_(product) {}

  /// A plan without blocks.
  std::optional<Plan> run() && {
    for (NodeId id = 0; id <= root_node; ++id) number_of(id);
    while (plan_.nodes.size() < sources_.size()) {
      const Source source = sources_[plan_.nodes.size()];
      plan_.nodes.push_back(source.is_given ? FlatNode{.given = source.node} : flattened(source.node));
      if (sources_.size() > max_swept_nodes) return std::nullopt;
    }
    return std::move(plan_);
  }

 private:
  struct Source {
    NodeId node;
    bool is_given;
  };

  NodeId add(Source source) {
    sources_.push_back(source);
    return static_cast<NodeId>(sources_.size() - 1);
  }

  NodeId number_of(NodeId node) {
    if (node >= plan_.numbers.size()) plan_.numbers.resize(node + 1, unnumbered);
    if (plan_.numbers[node] == unnumbered) plan_.numbers[node] = add({node, product_.is_local(node)});
    return plan_.numbers[node];
  }

  FlatNode flattened(NodeId id) {
    const Node& node = product_.formula()[id];
    FlatNode flat{node.side, node.priority};
    const Product::Operands& operands = product_.operands(id);
    for (const NodeId operand : operands.others) flat.here.push_back(number_of(operand));
    if (!operands.local.empty()) flat.here.push_back(add({id, true}));
    for (ir::LabelId label = 0; !node.steps.empty() && label < product_.graph().lts.labels.size(); ++label) {
      for (const NodeId operand : product_.after(id, label).nodes) flat.after.targets.push_back(number_of(operand));
      flat.after.end_vertex();
    }
    return flat;
  }

  Product& product_;
  Plan plan_;
  std::vector<Source> sources_;
};

/// The blocks that the nodes in `kept` form, with all others taken as known.
std::vector<Block> blocks_of(const std::vector<FlatNode>& nodes, const Digraph& operands,
                             const std::vector<bool>& kept) {
  const auto priority_of = [&](NodeId node) { return nodes[node].priority; };
  const Components components = strong_components(operands, kept);
  std::vector<Block> blocks;
  for (Vertex component = 0; component < components.members.size(); ++component) {
    const std::span<const Vertex> members = components.members.successors(component);
    const Priority lowest = priority_of(*std::ranges::min_element(members, {}, priority_of));
    Block& block = blocks.emplace_back(Block{
        {members.rbegin(), members.rend()}, wanted_by(favoured_by(lowest)), components.has_cycle(operands, component)});
    Priority opposed = no_priority;
    for (const NodeId node : members) {
      if (favoured_by(priority_of(node)) != favoured_by(lowest)) opposed = std::min(opposed, priority_of(node));
    }
    if (opposed == no_priority) continue;
    std::vector<bool> inner(nodes.size());
    for (const NodeId node : members) inner[node] = priority_of(node) >= opposed;
    block.inner = blocks_of(nodes, operands, inner);
  }
  return blocks;
}

}  // namespace

std::optional<Plan> make_plan(Product& product) {
  std::optional<Plan> plan = Flattener(product).run();
  if (!plan) return std::nullopt;
  Digraph operands;
  std::vector<bool> variable;
  for (const FlatNode& node : plan->nodes) {
    variable.push_back(operands.size() >= root_node && !node.given);
    operands.targets.insert(operands.targets.end(), node.here.begin(), node.here.end());
    operands.targets.insert(operands.targets.end(), node.after.targets.begin(), node.after.targets.end());
    operands.end_vertex();
  }
  plan->uses_unknown = std::ranges::count(operands.targets, unknown_node) > 0;
  plan->blocks = blocks_of(plan->nodes, operands, variable);
  return plan;
}

}  // namespace railcheck::logic::mu
