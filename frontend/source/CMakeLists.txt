railcheck_library(source fmt::fmt Threads::Threads)
