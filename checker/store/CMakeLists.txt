railcheck_library(store railcheck_source TBB::tbb)

# Debian's TBB is not built for ThreadSanitizer, which would take the tasks that it hands over for races.
if(RAILCHECK_SANITIZE MATCHES thread)
  set_source_files_properties(arena.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-sanitize=thread)
endif()
