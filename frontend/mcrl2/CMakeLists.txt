railcheck_library(mcrl2 railcheck_ir)
