#pragma once

#include <atomic>
#include <cstdlib>
#include <memory>
#include <new>

#include "frontend/ir/value.hpp"

namespace railcheck::eval {

/// Zeroed words that all threads read and write. Only the pages that they touch take memory.
class SharedWords {
 public:
  SharedWords() = default;
  explicit SharedWords(std::size_t size) : words_(static_cast<ir::Value*>(std::calloc(size, sizeof(ir::Value)))) {
    if (!words_) throw std::bad_alloc();
  }

  ir::Value load(std::size_t index) const { return std::atomic_ref(data()[index]).load(std::memory_order_acquire); }
  void store(std::size_t index, ir::Value value) const {
    std::atomic_ref(data()[index]).store(value, std::memory_order_release);
  }
  bool replace(std::size_t index, ir::Value old, ir::Value value) const {
    return std::atomic_ref(data()[index]).compare_exchange_strong(old, value, std::memory_order_acq_rel);
  }
  /// Null if there are none.
  ir::Value* data() const { return words_.get(); }

 private:
  struct Free {
    void operator()(ir::Value* words) const { std::free(words); }
  };

  std::unique_ptr<ir::Value, Free> words_;
};

}  // namespace railcheck::eval
