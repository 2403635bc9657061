#pragma once

#include "checker/search/exploration.hpp"

namespace railcheck::search {

/// What one worker found from a run of consecutive states, in the store's ids and the program's labels.
struct GraphPiece {
  struct Edge {
    store::Id target;
    ir::LabelId label;
  };

  std::vector<std::uint32_t> degrees;
  std::vector<Edge> edges;
  /// Places in `degrees`.
  std::vector<std::uint32_t> finished;
  std::optional<std::uint32_t> error;
};

/// Joins the pieces of each level into a Graph. Ids depend on the threads' timing, so it numbers states and labels
/// again, in the order in which one thread would have met them.
class GraphBuilder {
 public:
  GraphBuilder(const eval::Program& program, std::shared_ptr<store::StateStore> states, store::Id initial);

  /// Empties the pieces. Gives the ids of the new states, in their order.
  std::span<const store::Id> add_level(std::span<GraphPiece> pieces);
  /// The ids of all states, in their order.
  std::span<const store::Id> ids() const { return {ids_->data(), state_count_}; }
  bool satisfies(const std::function<bool(const Graph&)>& test);
  Graph take();

 private:
  ir::LabelId number_label(ir::LabelId label);
  void pad();

  const eval::Program& program_;
  std::shared_ptr<store::StateStore> states_;
  Graph graph_;
  /// The id of each state of the graph.
  std::shared_ptr<store::PageArray<store::Id>> ids_ = std::make_shared<store::PageArray<store::Id>>();
  ir::StateId state_count_ = 1;
  /// For each id and each label of the program: its number in the graph plus one, or 0.
  store::PageArray<ir::StateId> state_numbers_;
  std::vector<ir::LabelId> label_numbers_{1};
};

}  // namespace railcheck::search
