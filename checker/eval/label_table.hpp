#pragma once

#include <tsl/robin_map.h>

#include <deque>
#include <mutex>

#include "frontend/ir/lts.hpp"

namespace railcheck::eval {

/// Numbers labels as they turn up, tau first. Thread-safe.
class LabelTable {
 public:
  LabelTable() { id_of({}); }

  ir::LabelId id_of(const ir::Label& label) {
    const std::lock_guard lock(mutex_);
    const auto [place, added] = ids_.try_emplace(label, static_cast<ir::LabelId>(labels_.size()));
    if (added) labels_.push_back(label);
    return place->second;
  }

  const ir::Label& operator[](ir::LabelId id) const {
    const std::lock_guard lock(mutex_);
    return labels_[id];
  }

  std::size_t size() const {
    const std::lock_guard lock(mutex_);
    return labels_.size();
  }

 private:
  mutable std::mutex mutex_;
  tsl::robin_map<ir::Label, ir::LabelId, ir::LabelHash> ids_;
  std::deque<ir::Label> labels_;
};

}  // namespace railcheck::eval
