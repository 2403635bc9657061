railcheck_library(fsp railcheck_ir railcheck_aut)
railcheck_grammars(lexer.cpp parser.cpp)
