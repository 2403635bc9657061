#include "checker/search/graph_builder.hpp"

#include <new>

namespace railcheck::search {
namespace {

/// Appends room for `count` items. Address space costs nothing until it is touched, so reserving far ahead saves the
/// copies, and the doubled peak of each.
std::uint32_t* extend_by(std::vector<std::uint32_t>& items, std::size_t count) {
  const std::size_t size = items.size() + count;
  if (size >= UINT32_MAX) throw std::bad_alloc();
  if (size > items.capacity()) {
    try {
      items.reserve(std::min<std::size_t>(size * (size < (1U << 24U) ? 32 : 4), UINT32_MAX));
    } catch (const std::bad_alloc&) {
      items.reserve(size + size / 4);
    }
    store::prefer_huge_pages(items.data(), items.capacity() * sizeof(std::uint32_t));
  }
  items.resize(size);
  return items.data() + size - count;
}

}  // namespace

GraphBuilder::GraphBuilder(const eval::Program& program, std::shared_ptr<store::StateStore> states, store::Id initial)
    : program_(program), states_(std::move(states)) {
  ids_->grow_to(1);
  (*ids_)[0] = initial;
  state_numbers_.grow_to(initial + 1);
  state_numbers_[initial] = 1;
  graph_.state = [layout = program.layout, stored = states_, ids = ids_](ir::StateId state) {
    std::vector<Word> tree(stored->tree_size());
    stored->load((*ids)[state], tree.data());
    return layout->unpack(tree.data());
  };
}

ir::LabelId GraphBuilder::number_label(ir::LabelId label) {
  graph_.lts.labels.push_back(program_.labels[label]);
  return label_numbers_[label] = static_cast<ir::LabelId>(graph_.lts.labels.size());
}

std::span<const store::Id> GraphBuilder::add_level(std::span<GraphPiece> pieces) {
  state_numbers_.grow_to(states_->id_limit());
  ids_->grow_to(states_->id_limit());
  label_numbers_.resize(program_.labels.size());
  ir::Lts& lts = graph_.lts;
  ir::StateId* const numbers = state_numbers_.data();
  store::Id* const ids = ids_->data();
  const ir::StateId first_new = state_count_;
  for (GraphPiece& piece : pieces) {
    ir::EdgeId end = lts.edge_count();
    ir::StateId* target = extend_by(lts.edge_target, piece.edges.size());
    ir::LabelId* label = extend_by(lts.edge_label, piece.edges.size());
    ir::EdgeId* first_edge = extend_by(lts.first_edge, piece.degrees.size());
    for (const std::uint32_t degree : piece.degrees) *first_edge++ = end += degree;
    ir::StateId count = state_count_;
    for (const GraphPiece::Edge edge : piece.edges) {
      // No branch: whether a target is new cannot be predicted.
      const ir::StateId known = numbers[edge.target];
      const ir::StateId is_new = known == 0 ? 1 : 0;
      ids[count] = edge.target;
      count += is_new;
      const ir::StateId number = known | (count & (0 - is_new));
      numbers[edge.target] = number;
      *target++ = number - 1;
      *label++ = (label_numbers_[edge.label] != 0 ? label_numbers_[edge.label] : number_label(edge.label)) - 1;
    }
    state_count_ = count;
    for (const std::uint32_t place : piece.finished) lts.finished_states.push_back(graph_.expanded + place);
    if (piece.error) lts.error_state = graph_.expanded + *piece.error;
    graph_.expanded += static_cast<ir::StateId>(piece.degrees.size());
    piece.degrees.clear();
    piece.edges.clear();
    piece.finished.clear();
    piece.error.reset();
  }
  return {ids + first_new, ids + state_count_};
}

void GraphBuilder::pad() { graph_.lts.first_edge.resize(state_count_ + std::size_t{1}, graph_.lts.first_edge.back()); }

bool GraphBuilder::satisfies(const std::function<bool(const Graph&)>& test) {
  pad();
  const bool satisfied = test(graph_);
  graph_.lts.first_edge.resize(graph_.expanded + std::size_t{1});
  return satisfied;
}

Graph GraphBuilder::take() {
  // Running out of memory may have cut a piece short.
  graph_.lts.edge_target.resize(graph_.lts.first_edge.back());
  graph_.lts.edge_label.resize(graph_.lts.first_edge.back());
  pad();
  return std::move(graph_);
}

}  // namespace railcheck::search
