#pragma once

#include <span>
#include <vector>

#include "checker/store/slot_array.hpp"

namespace railcheck::store {

/// The hashes that one worker has put off inserting. They are sorted into bins by their high bits, which is by their
/// place in the table, and the new ones come back in the order in which they went in.
class alignas(64) Backlog {
 public:
  static constexpr std::size_t bytes_for_hash = 2 * sizeof(Word) + sizeof(bool);

  void make_room(std::size_t hashes);
  void free() { *this = {}; }

  std::size_t size() const { return size_; }
  Word* end() const { return hashes_.data() + size_; }
  void extend(std::size_t count) { size_ += count; }

  /// `bin_count` is a power of two, and more than one.
  void sort(std::size_t bin_count);
  std::span<const Word> bin(std::size_t index) const {
    return {&sorted_[starts_[index]], &sorted_[starts_[index + 1]]};
  }
  /// Where to say of each hash in the bin whether it is new.
  bool* answers(std::size_t index) const { return &is_new_[starts_[index]]; }
  /// Empties it, once every bin has its answers. The result lasts until more is added.
  std::span<Word> take_new();

 private:
  std::size_t size_ = 0;
  PageArray<Word> hashes_;
  PageArray<Word> sorted_;
  PageArray<bool> is_new_;
  int bin_shift_ = 0;
  std::vector<std::size_t> starts_;
};

}  // namespace railcheck::store
