#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::relate {

inline constexpr int trace_file_version = 1;

/// A trace as a file holds it: actions, and nothing of the states between them.
struct Script {
  struct Entry {
    std::string action;
    source::Span span;
    /// Written as a comment.
    std::string remark;
  };
  enum class End { anywhere, deadlock, error };

  std::vector<Entry> entries;
  /// The entries from this one on repeat for ever. There is at least one.
  std::optional<std::size_t> loop_start;
  End end = End::anywhere;
  /// What it was saved from.
  std::string model;
  std::string target;
  std::map<std::string, std::string> constants;
};

/// Reads a saved trace or a plain list of actions. Nothing is returned if there were errors.
std::optional<Script> read_script(const source::FilePtr& file, source::Diagnostics& diagnostics);

void write_script(std::ostream& out, const Script& script);

}  // namespace railcheck::relate
