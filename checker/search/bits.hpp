#pragma once

#include <cstddef>
#include <cstdint>

/// Sets of small numbers, as the bits of consecutive words.
namespace railcheck::search {

inline bool has_bit(const std::uint64_t* words, std::size_t bit) { return (words[bit / 64] >> (bit % 64) & 1U) != 0; }
inline void set_bit(std::uint64_t* words, std::size_t bit) { words[bit / 64] |= std::uint64_t{1} << (bit % 64); }

}  // namespace railcheck::search
