#pragma once

#include "checker/eval/code.hpp"

namespace railcheck::eval {

/// Runs the code on one state, with records of `stride` words. Gives the end of the records, or null if it bails.
/// This is the way for hosts on which no machine code can be made.
Word* run_bytecode(const Code& code, std::size_t stride, Context& context, const Word* state, Word* out,
                   ir::Value* registers);

}  // namespace railcheck::eval
