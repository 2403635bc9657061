#include "checker/cli/progress_line.hpp"

#include <fmt/core.h>

#include <ostream>

#include "checker/report/style.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

}  // namespace

void ProgressLine::show(const search::Progress& progress) {
  constexpr double quiet_seconds = 0.3;
  if (progress.seconds < quiet_seconds) return;
  const auto rate = static_cast<std::uint64_t>(static_cast<double>(progress.states) / progress.seconds);
  const std::string line = fmt::format("{}, {}/s, depth {}, {}, {}  {}", report::counted(progress.states, "state"),
                                       report::grouped(rate), progress.depth, report::byte_size(progress.memory_bytes),
                                       report::duration(progress.seconds), subject_);
  // A line that wraps could not be erased.
  terminal_ << erase_line << report::printable(line.substr(0, columns_ - 1)) << std::flush;
  visible_ = true;
}

void ProgressLine::wipe() {
  if (visible_) terminal_ << erase_line << std::flush;
  visible_ = false;
}

}  // namespace railcheck::cli
