#pragma once

#include <atomic>
#include <optional>
#include <vector>

namespace railcheck::store {

/// Shares out numbered items. Each worker starts on a stretch of its own, and then helps with the others. So neighbours
/// mostly go to one processor, and what they have in common stays in its cache.
class Stretches {
 public:
  explicit Stretches(unsigned workers) : stretches_(workers) {}

  /// No worker may be taking.
  void share_out(std::size_t count) {
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      stretches_[i].next = count * i / stretches_.size();
      stretches_[i].end = count * (i + 1) / stretches_.size();
    }
  }

  std::optional<std::size_t> take(unsigned worker) {
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      Stretch& stretch = stretches_[(worker + i) % stretches_.size()];
      if (stretch.next.load(std::memory_order_relaxed) >= stretch.end) continue;
      const std::size_t item = stretch.next.fetch_add(1, std::memory_order_relaxed);
      if (item < stretch.end) return item;
    }
    return std::nullopt;
  }

 private:
  struct alignas(64) Stretch {
    std::atomic<std::size_t> next{0};
    std::size_t end = 0;
  };

  std::vector<Stretch> stretches_;
};

}  // namespace railcheck::store
