#pragma once

#include "checker/relate/refine/partition.hpp"

namespace railcheck::relate {

/// Doubly linked lists of numbered items. An item is in at most one list.
class Lists {
 public:
  Lists(std::uint32_t list_count, std::uint32_t item_count) : heads_(list_count, none), links_(item_count) {}

  void add_list() { heads_.push_back(none); }
  void add_item() { links_.emplace_back(); }
  /// Both give `none` at the end.
  std::uint32_t first(std::uint32_t list) const { return heads_[list]; }
  std::uint32_t next(std::uint32_t item) const { return links_[item].next; }

  void insert(std::uint32_t list, std::uint32_t item) {
    links_[item] = {none, heads_[list]};
    if (heads_[list] != none) links_[heads_[list]].previous = item;
    heads_[list] = item;
  }

  void erase(std::uint32_t list, std::uint32_t item) {
    const Link link = links_[item];
    (link.previous == none ? heads_[list] : links_[link.previous].next) = link.next;
    if (link.next != none) links_[link.next].previous = link.previous;
  }

 private:
  struct Link {
    std::uint32_t previous = none;
    std::uint32_t next = none;
  };

  std::vector<std::uint32_t> heads_;
  std::vector<Link> links_;
};

using SliceId = std::uint32_t;

/// A slice holds the edges with one label from one block into one constellation. Tau edges inside a constellation are
/// in none.
class Slices {
 public:
  explicit Slices(const ir::Lts& lts)
      : lts_(lts),
        slice_of_(lts.edge_count(), none),
        edges_(0, lts.edge_count()),
        of_block_(lts.state_count(), 0),
        count_(lts.state_count(), 0) {}

  SliceId slice_of(EdgeId edge) const { return slice_of_[edge]; }
  const Lists& edges() const { return edges_; }
  const Lists& of_block() const { return of_block_; }
  std::uint32_t count(BlockId block) const { return count_[block]; }

  /// The caller must put an edge into it.
  SliceId add(BlockId block);
  void put(EdgeId edge, SliceId slice);
  /// Moves the edges of states that have just become a block.
  void follow_split(std::span<const StateId> states, BlockId block);
  /// Where the last split put edges of this slice, or `none`.
  SliceId twin(SliceId slice) const { return slices_[slice].twin; }
  /// Allows the numbers of emptied slices to be used again.
  void recycle();

 private:
  struct Slice {
    BlockId block = 0;
    SliceId twin = none;
  };

  const ir::Lts& lts_;
  std::vector<Slice> slices_;
  std::vector<SliceId> slice_of_;
  Lists edges_;
  Lists of_block_;
  std::vector<std::uint32_t> count_;
  std::vector<SliceId> twinned_;
  std::vector<SliceId> emptied_;
  std::vector<SliceId> free_;
};

}  // namespace railcheck::relate
