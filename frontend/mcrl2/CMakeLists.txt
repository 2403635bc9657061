railcheck_library(mcrl2 railcheck_ir)
railcheck_grammars(syntax/grammar.cpp formula/parse.cpp)
