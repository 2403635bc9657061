#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace railcheck::cli {

/// Writes a file whole or not at all: an earlier file at `path` stays as it was unless all went well.
/// Throws source::InputError if it cannot be written.
void write_atomically(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Throws source::InputError if it is already plain that `path` cannot be written.
void require_writable(const std::string& path);

/// Whether both paths lead to one file that holds data, or would once it is written.
bool is_same_file(const std::string& left, const std::string& right);

}  // namespace railcheck::cli
