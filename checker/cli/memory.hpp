#pragma once

#include <cstdint>
#include <string>

namespace railcheck::cli {

/// How much more the process can take: the least of what the machine and each enclosing control group have left.
/// `root` is the folder that holds proc/ and sys/.
std::uint64_t available_bytes(const std::string& root = "");

/// Nine tenths of what is available, within any cap on the address space.
std::uint64_t default_memory_limit();

/// Hands freed memory back to the system, so that it no longer counts as resident.
void release_freed_memory();

}  // namespace railcheck::cli
