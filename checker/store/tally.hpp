#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace railcheck::store {

/// A count that all workers add to. Each has a share of its own and tells the others only now and then, because a
/// shared word that changes with every batch costs two threads a twentieth of their time.
class Tally {
 public:
  explicit Tally(unsigned workers) : shares_(workers) {}

  void add(unsigned worker, std::uint64_t amount) {
    if (amount == 0) return;
    Share& share = shares_[worker];
    const std::uint64_t count = share.count.load(std::memory_order_relaxed) + amount;
    share.count.store(count, std::memory_order_relaxed);
    if (count - share.told <= slack) return;
    told_.fetch_add(count - share.told, std::memory_order_relaxed);
    share.told = count;
  }

  /// It reads every worker's share, so it is not for each batch.
  std::uint64_t total() const {
    std::uint64_t sum = 0;
    for (const Share& share : shares_) sum += share.count.load(std::memory_order_relaxed);
    return sum;
  }
  /// Cheap until the total comes near the bound.
  bool exceeds(std::uint64_t bound) const {
    return told_.load(std::memory_order_relaxed) + slack * shares_.size() > bound && total() > bound;
  }

 private:
  /// What a worker may hold back.
  static constexpr std::uint64_t slack = 8192;

  struct alignas(64) Share {
    std::atomic<std::uint64_t> count{0};
    std::uint64_t told = 0;
  };

  std::vector<Share> shares_;
  alignas(64) std::atomic<std::uint64_t> told_{0};
};

}  // namespace railcheck::store
