#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/source/diagnostics.hpp"

/// The one place where input is read and decoded.
namespace railcheck::source {

/// The path of a File that holds an argument of the command line.
inline constexpr std::string_view command_line_path = "<command line>";

/// For what people write: models, formulas, tables and project files.
inline constexpr std::uint64_t max_text_bytes = std::uint64_t{64} << 20U;
/// For what programs write, such as a transition system or a report.
inline constexpr std::uint64_t max_data_bytes = std::uint64_t{2} << 30U;

struct ReadOptions {
  std::uint64_t max_bytes = max_text_bytes;
  bool may_be_empty = false;
  /// Where another file names this one. The error for a missing file points there.
  Span named_at;
};

/// Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, and with any line ends.
/// For a file that is missing, unreadable, a directory, empty, binary or too large, it adds an error and returns null.
FilePtr read_file(const std::string& path, Diagnostics& diagnostics, const ReadOptions& options = {});

/// As `read_file`, for bytes that are already in memory.
FilePtr decode(const std::string& path, std::string bytes, Diagnostics& diagnostics, const ReadOptions& options = {});

}  // namespace railcheck::source
