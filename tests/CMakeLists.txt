find_package(doctest REQUIRED)

# Test code takes longer to optimise than to run.
add_compile_options($<$<CONFIG:Release>:-Og>)

add_library(railcheck_test_support STATIC support/test_main.cpp)
target_link_libraries(railcheck_test_support PUBLIC railcheck_source doctest::doctest)
target_compile_definitions(railcheck_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
