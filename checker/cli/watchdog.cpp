#include "checker/cli/watchdog.hpp"

#include <atomic>
#include <ctime>

#include "checker/cli/memory.hpp"
#include "checker/store/pages.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::cli {
namespace {

constexpr std::int64_t never_signalled = -1;
std::atomic<std::int64_t> first_signal_second{never_signalled};

/// A later signal kills. One that follows at once does not, because `timeout` and CI runners send theirs in pairs.
void on_stop_signal(int number) {
  constexpr std::int64_t grace_seconds = 2;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  std::int64_t first = never_signalled;
  if (!first_signal_second.compare_exchange_strong(first, now.tv_sec) && now.tv_sec - first > grace_seconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
  source::request_stop(source::StopReason::interrupt);
}

}  // namespace

Watchdog::Watchdog(std::optional<double> seconds, std::uint64_t memory_bytes, bool catch_signals)
    : seconds_(seconds), memory_bytes_(memory_bytes) {
  first_signal_second = never_signalled;
  source::clear_stop();
  thread_ = std::thread([this] {
    constexpr std::chrono::milliseconds interval{10};
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, interval, [this] { return finished_; })) inspect();
  });
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, catch_signals ? &action : nullptr, &earlier_interrupt_);
  sigaction(SIGTERM, catch_signals ? &action : nullptr, &earlier_termination_);
}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  thread_.join();
  sigaction(SIGINT, &earlier_interrupt_, nullptr);
  sigaction(SIGTERM, &earlier_termination_, nullptr);
  source::clear_stop();
}

void Watchdog::resume() {
  const std::lock_guard lock(mutex_);
  release_freed_memory();
  source::clear_stop();
  inspect();
}

void Watchdog::inspect() const {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (first_signal_second != never_signalled) source::request_stop(source::StopReason::interrupt);
  if (seconds_ && elapsed.count() >= *seconds_) source::request_stop(source::StopReason::timeout);
  if (store::resident_bytes() > memory_bytes_) source::request_stop(source::StopReason::max_memory);
}

}  // namespace railcheck::cli
