railcheck_library(ir railcheck_source Boost::headers tsl::robin_map)
