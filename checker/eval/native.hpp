#pragma once

#include <memory>

#include "checker/eval/code.hpp"

namespace railcheck::eval {

/// Does what `run_bytecode` does.
using NativeFunction = Word* (*)(Context* context, const Word* state, Word* out);

struct NativeCode {
  /// Null on another processor than x86-64, and where the host forbids executable memory.
  NativeFunction function = nullptr;
  std::shared_ptr<void> memory;
};

/// `code` must outlive the result, which reads its tables.
NativeCode compile_native(const Code& code, std::size_t stride);

}  // namespace railcheck::eval
