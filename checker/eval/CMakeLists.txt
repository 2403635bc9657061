railcheck_library(eval railcheck_ir railcheck_store asmjit::asmjit)
