// The libFuzzer program. fuzz/run.sh builds and runs it.
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <stdexcept>
#include <thread>

#include "frontend/source/stop.hpp"
#include "fuzz/readers.hpp"

namespace {

std::string from_environment(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  if (value == nullptr) throw std::invalid_argument(name + " is not set");
  return value;
}

/// These count processor time, so that a busy machine finds no faults of its own.
constexpr std::clock_t patience = 2 * CLOCKS_PER_SEC;
constexpr std::clock_t hang = 30 * CLOCKS_PER_SEC;
std::atomic<std::clock_t> input_start{0};

/// A short input can rightly ask for much work, so a slow one is told to stop, as by --timeout. One that does not obey
/// is a hang.
void watch(pthread_t fuzzing_thread) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
    const std::clock_t start = input_start;
    if (start == 0) continue;
    if (std::clock() - start > patience) railcheck::source::request_stop(railcheck::source::StopReason::timeout);
    if (std::clock() - start > hang) pthread_kill(fuzzing_thread, SIGABRT);
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string reader = from_environment("RAILCHECK_READER");
  static const std::string scratch = from_environment("RAILCHECK_SCRATCH");
  static std::once_flag started;
  std::call_once(started, [] { std::thread(watch, pthread_self()).detach(); });

  input_start = std::clock();
  railcheck::source::clear_stop();
  railcheck::fuzz::feed(reader, std::string(data, data + size), scratch);
  input_start = 0;
  return 0;
}
