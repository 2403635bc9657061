#include "frontend/source/stop.hpp"

#include <atomic>

namespace railcheck::source {
namespace {

std::atomic<StopReason> requested{StopReason::none};
thread_local int shields = 0;

}  // namespace

void request_stop(StopReason reason) {
  StopReason expected = StopReason::none;
  requested.compare_exchange_strong(expected, reason);
}

void clear_stop() { requested = StopReason::none; }

StopReason stop_requested() {
  const StopReason reason = requested.load(std::memory_order_relaxed);
  return reason == StopReason::none || shields > 0 ? StopReason::none : reason;
}

void stop_point() {
  if (const StopReason reason = stop_requested(); reason != StopReason::none) throw Stopped(reason);
}

StopShield::StopShield() { ++shields; }
StopShield::~StopShield() { --shields; }

}  // namespace railcheck::source
