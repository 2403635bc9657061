railcheck_library(relate railcheck_search tsl::robin_map)
