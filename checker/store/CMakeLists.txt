railcheck_library(store railcheck_source TBB::tbb)
