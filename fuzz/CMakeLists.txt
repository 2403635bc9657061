add_library(railcheck_fuzz STATIC readers.cpp)
target_link_libraries(railcheck_fuzz PUBLIC railcheck_cli)

if(RAILCHECK_FUZZ)
  add_executable(railcheck-fuzz main.cpp)
  target_link_libraries(railcheck-fuzz PRIVATE railcheck_fuzz)
  target_link_options(railcheck-fuzz PRIVATE -fsanitize=fuzzer)

  # Of the checker, only the readers are instrumented. The rest is built the quickest way.
  set(checker ${PROJECT_SOURCE_DIR}/checker)
  foreach(name eval store search logic relate report cli)
    target_compile_options(railcheck_${name} PRIVATE -O0 -fno-sanitize=all)
  endforeach()
  file(GLOB readers ${checker}/cli/project/*.cpp ${checker}/relate/labels/*.cpp ${checker}/relate/replay/script.cpp
       ${checker}/eval/interpreter.cpp)
  list(FILTER readers EXCLUDE REGEX "/(job|plan|relations)\\.cpp$")
  set_source_files_properties(${readers} TARGET_DIRECTORY railcheck_cli railcheck_relate railcheck_eval
                              PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link,${RAILCHECK_SANITIZE})
endif()
