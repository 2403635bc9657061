railcheck_library(aut railcheck_ir)
