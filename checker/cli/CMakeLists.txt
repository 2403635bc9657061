railcheck_library(cli railcheck_report railcheck_fsp railcheck_mcrl2 railcheck_aut railcheck_station CLI11::CLI11
                  tomlplusplus::tomlplusplus)

add_executable(railcheck main.cpp)
target_link_libraries(railcheck PRIVATE railcheck_cli)
set_target_properties(railcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
