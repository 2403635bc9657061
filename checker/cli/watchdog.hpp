#pragma once

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdint>
#include <mutex>
#include <optional>
#include <thread>

namespace railcheck::cli {

/// While it lives, the time limit, the memory limit, SIGINT and SIGTERM each request a stop.
class Watchdog {
 public:
  Watchdog(std::optional<double> seconds, std::uint64_t memory_bytes, bool catch_signals);
  ~Watchdog();
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  /// Withdraws a stop request, unless its cause is still there.
  void resume();

 private:
  void inspect() const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> seconds_;
  std::uint64_t memory_bytes_;
  struct sigaction earlier_interrupt_ {};
  struct sigaction earlier_termination_ {};
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::thread thread_;
};

}  // namespace railcheck::cli
