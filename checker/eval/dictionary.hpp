#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <bit>
#include <mutex>
#include <optional>
#include <vector>

#include "frontend/ir/value.hpp"

namespace railcheck::eval {

/// Numbers the values of one field as they turn up. Thread-safe.
class Dictionary {
 public:
  /// Nothing if the value is new and there are `capacity` already.
  std::optional<std::uint64_t> code_of(ir::Value value, std::uint64_t capacity) {
    const std::lock_guard lock(mutex_);
    if (const auto known = codes_.find(value); known != codes_.end()) return known->second;
    const std::uint64_t code = codes_.size();
    if (code == capacity) return std::nullopt;
    std::vector<ir::Value>& segment = segments_[std::bit_width(code + 1)];
    if (segment.empty()) segment.resize(code + 1);
    segment[code + 1 - std::bit_floor(code + 1)] = value;
    codes_.emplace(value, code);
    return code;
  }

  ir::Value value_of(std::uint64_t code) const {
    return segments_[std::bit_width(code + 1)][code + 1 - std::bit_floor(code + 1)];
  }

  std::uint64_t size() const {
    const std::lock_guard lock(mutex_);
    return codes_.size();
  }

 private:
  struct Hash {
    std::size_t operator()(ir::Value value) const { return ir::hash_values({&value, 1}); }
  };

  mutable std::mutex mutex_;
  tsl::robin_map<ir::Value, std::uint64_t, Hash> codes_;
  /// Each is twice the one before and never moves, so reading needs no lock.
  std::array<std::vector<ir::Value>, 42> segments_;
};

}  // namespace railcheck::eval
