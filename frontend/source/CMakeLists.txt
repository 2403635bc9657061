railcheck_library(source Boost::headers fmt::fmt Threads::Threads)
