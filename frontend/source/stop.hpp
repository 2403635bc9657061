#pragma once

#include <exception>

/// The process-wide request to stop early. Signals, the clock and the memory limit set it; long loops poll it.
namespace railcheck::source {

enum class StopReason { none, max_states, max_memory, timeout, interrupt };

/// Safe in a signal handler. The first reason stays until `clear_stop`.
void request_stop(StopReason reason);
void clear_stop();
/// `none` on a thread that holds a StopShield.
StopReason stop_requested();

/// Thrown out of work that was cut short. Whatever it was deciding is inconclusive.
class Stopped : public std::exception {
 public:
  explicit Stopped(StopReason reason) : reason_(reason) {}
  StopReason reason() const { return reason_; }
  const char* what() const noexcept override { return "stopped early"; }

 private:
  StopReason reason_;
};

/// Throws Stopped if a stop was requested. Costs a load and a branch.
void stop_point();

/// Lets this thread finish short work after a stop, such as replaying a trace for the report.
class StopShield {
 public:
  StopShield();
  ~StopShield();
  StopShield(const StopShield&) = delete;
  StopShield& operator=(const StopShield&) = delete;
};

}  // namespace railcheck::source
