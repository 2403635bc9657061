#pragma once

#include <array>

#include "checker/eval/program.hpp"

namespace railcheck::search {

/// Tells without expanding a state that no step can take it to another: no kernel writes all the bits that differ.
class WriteSieve {
 public:
  explicit WriteSieve(const eval::Program& program);

  bool may_lead(const eval::Word* from, const eval::Word* to) const {
    if ((to[0] & error_bit_) != 0) return true;
    eval::Word classes = ~eval::Word{0};
    for (std::size_t byte = 0; byte < writers_.size(); ++byte) {
      classes &= writers_[byte][(from[byte / 8] ^ to[byte / 8]) >> (byte % 8 * 8) & 0xFFU];
    }
    return classes != 0;
  }

 private:
  eval::Word error_bit_;
  /// Kernels are shared out among 64 classes. For each of a state's first bytes, and each set of its bits, this has
  /// the classes that write them all.
  std::vector<std::array<eval::Word, 256>> writers_;
};

}  // namespace railcheck::search
