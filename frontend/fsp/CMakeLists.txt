railcheck_library(fsp railcheck_ir)
