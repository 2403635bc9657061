#pragma once

#include <cstddef>

namespace railcheck::store {

inline constexpr std::size_t line_bytes = 64;

inline void prefetch_to_read(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // Or GCC finds that a function which only prefetches has no effect, and drops the calls to it.
}

/// Saves asking another processor for the line a second time, if it is then written.
inline void prefetch_to_write(const void* address) {
#if defined(__x86_64__)
  asm volatile("prefetchw (%0)" : : "r"(address));  // The builtin gives this only with -march.
#else
  __builtin_prefetch(address, 1);
  asm volatile("");
#endif
}

}  // namespace railcheck::store
