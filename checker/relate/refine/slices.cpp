#include "checker/relate/refine/slices.hpp"

namespace railcheck::relate {

SliceId Slices::add(BlockId block) {
  if (free_.empty()) {
    free_.push_back(static_cast<SliceId>(slices_.size()));
    slices_.emplace_back();
    edges_.add_list();
    of_block_.add_item();
  }
  const SliceId slice = free_.back();
  free_.pop_back();
  slices_[slice] = {block, none};
  of_block_.insert(block, slice);
  ++count_[block];
  return slice;
}

void Slices::put(EdgeId edge, SliceId slice) {
  const SliceId old = std::exchange(slice_of_[edge], slice);
  if (old != none) {
    edges_.erase(old, edge);
    if (edges_.first(old) == none) {
      of_block_.erase(slices_[old].block, old);
      --count_[slices_[old].block];
      emptied_.push_back(old);
    }
  }
  if (slice != none) edges_.insert(slice, edge);
}

void Slices::follow_split(std::span<const StateId> states, BlockId block) {
  for (const SliceId slice : twinned_) slices_[slice].twin = none;
  twinned_.clear();
  for (const StateId state : states) {
    for (const EdgeId edge : edges_of(lts_, state)) {
      const SliceId old = slice_of_[edge];
      if (old == none) continue;
      // A block of one state is never split, so it needs no slices.
      if (states.size() > 1 && slices_[old].twin == none) {
        const SliceId fresh = add(block);
        slices_[old].twin = fresh;
        twinned_.push_back(old);
      }
      put(edge, slices_[old].twin);
    }
  }
}

void Slices::recycle() {
  free_.insert(free_.end(), emptied_.begin(), emptied_.end());
  emptied_.clear();
}

}  // namespace railcheck::relate
