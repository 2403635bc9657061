railcheck_library(eval railcheck_ir asmjit::asmjit)
