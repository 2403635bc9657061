// The libFuzzer program. fuzz/run.sh builds and runs it.
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdlib>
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

}  // namespace

/// A short input can rightly ask for much work, so a slow one is told to stop, as by --timeout. One that does not
/// obey is a hang, which libFuzzer reports.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace railcheck;
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds patience{2};
  static const std::string reader = from_environment("RAILCHECK_READER");
  static const std::string scratch = from_environment("RAILCHECK_SCRATCH");
  static std::atomic<Clock::time_point> deadline{Clock::time_point::max()};
  static std::once_flag started;
  std::call_once(started, [] {
    std::thread([] {
      for (;; std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
        if (Clock::now() > deadline.load()) source::request_stop(source::StopReason::timeout);
      }
    }).detach();
  });

  deadline = Clock::now() + patience;
  source::clear_stop();
  fuzz::feed(reader, std::string(data, data + size), scratch);
  return 0;
}
