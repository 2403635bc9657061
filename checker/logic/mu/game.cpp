// The model-checking game of Stirling, "Local Model Checking Games", over the positions that the root can reach.

#include <memory>
#include <stdexcept>

#include "checker/logic/mu/parity.hpp"
#include "checker/logic/mu/product.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

/// A formula whose parameters keep taking new values may never be unfolded in full. So the game is also solved when it
/// has this many nodes, and each time that it has `unfolding_growth` times more.
constexpr std::size_t first_attempt_nodes = 2048;
constexpr std::size_t unfolding_growth = 8;

/// The three constant nodes are the first three vertices, whatever the state.
class GameBuilder {
 public:
  explicit GameBuilder(Product& product) : product_(product) {
    for (const NodeId constant : {false_node, true_node, unknown_node}) {
      positions_.push_back({constant, 0});
      game_.moves.targets.push_back(constant);
      end_vertex(Side::any, constant == false_node ? 1 : 0);
    }
    vertex_for({});
  }

  bool is_finished() const { return game_.moves.size() == positions_.size(); }

  void grow(std::size_t max_nodes) {
    while (!is_finished() && product_.formula().size() < max_nodes) expand(positions_[game_.moves.size()]);
  }

  /// The winners if all that is unknown or not yet built has the value `assumed`.
  std::vector<Side> solve_assuming(bool assumed) {
    const Vertex built = game_.moves.size();
    while (!is_finished()) {
      game_.moves.targets.push_back(unknown_node);
      end_vertex(Side::any, no_priority);
    }
    game_.priority[unknown_node] = assumed ? 0 : 1;
    ParitySolution solution = solve(game_);
    if (!verify(game_, solution)) throw std::logic_error("the strategies for a formula's parity game do not win");
    game_.moves.targets.resize(game_.moves.first[built]);
    game_.moves.first.resize(built + 1);
    game_.owner.resize(built);
    game_.priority.resize(built);
    return std::move(solution.winner);
  }

  bool is_exact() const { return is_finished() && !uses_unknown_; }

  std::optional<Vertex> find(Position position) const {
    if (position.node < root_node) return position.node;
    const auto found = vertices_.find(position.key());
    return found == vertices_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  Vertex vertex_for(Position position) {
    if (product_.is_local(position.node)) position.node = node_of(product_.local_truth(position));
    uses_unknown_ = uses_unknown_ || position.node == unknown_node;
    if (position.node < root_node) return position.node;
    const auto [entry, added] = vertices_.try_emplace(position.key(), static_cast<Vertex>(positions_.size()));
    if (added) positions_.push_back(position);
    return entry->second;
  }

  void end_vertex(Side owner, Priority priority) {
    game_.moves.end_vertex();
    game_.owner.push_back(owner);
    game_.priority.push_back(priority);
  }

  void expand(Position position) {
    source::stop_point();
    const Node& node = product_.formula()[position.node];
    std::vector<Vertex>& moves = game_.moves.targets;
    const Product::Operands& operands = product_.operands(position.node);
    for (const NodeId operand : operands.others) moves.push_back(vertex_for({operand, position.state}));
    if (!operands.local.empty()) moves.push_back(vertex_for({node_of(product_.local_truth(position)), 0}));
    if (product_.is_cut_off(position)) moves.push_back(vertex_for({unknown_node, 0}));
    product_.for_each_move(position, [&](ir::EdgeId edge, const Targets& targets) {
      const ir::StateId state = product_.graph().lts.edge_target[edge];
      for (const NodeId operand : targets.nodes) moves.push_back(vertex_for({operand, state}));
    });
    if (moves.size() == game_.moves.first.back()) moves.push_back(goal_of(opponent(node.side)));
    end_vertex(node.side, node.priority);
  }

  Product& product_;
  ParityGame game_;
  std::vector<Position> positions_;
  tsl::robin_map<std::uint64_t, Vertex, PositionKeyHash> vertices_;
  bool uses_unknown_ = false;
};

}  // namespace

Decision decide_by_game(Product& product) {
  const auto builder = std::make_shared<GameBuilder>(product);
  for (std::size_t max_nodes = first_attempt_nodes;; max_nodes *= unfolding_growth) {
    builder->grow(max_nodes);
    for (const bool assumed : {true, false}) {
      std::vector<Side> winners = builder->solve_assuming(assumed);
      const bool holds = wanted_by(winners[root_node]);
      if (!builder->is_exact() && holds == assumed) continue;
      return {holds, [builder, holds, winners = std::move(winners)](Position position) {
                const std::optional<Vertex> vertex = builder->find(position);
                return vertex && wanted_by(winners[*vertex]) == holds;
              }};
    }
    if (builder->is_finished()) return {};
  }
}

}  // namespace railcheck::logic::mu
