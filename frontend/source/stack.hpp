#pragma once

#include <cstddef>
#include <functional>

namespace railcheck::source {

/// Parsing and evaluation recurse as deep as their input, so they run on stacks of this size. Only the part in use
/// takes memory.
inline constexpr std::size_t large_stack_bytes = std::size_t{256} << 20U;

/// Runs `work` to its end on a large stack, and passes on what it throws.
void run_on_large_stack(const std::function<void()>& work);

/// Whether recursion must end now. The net under the stated depth limits, for hosts with small stacks.
bool stack_is_nearly_full();

}  // namespace railcheck::source
