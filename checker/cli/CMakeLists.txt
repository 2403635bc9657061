railcheck_library(cli railcheck_report railcheck_fsp railcheck_mcrl2 railcheck_aut railcheck_station CLI11::CLI11
                  tomlplusplus::tomlplusplus)

add_executable(railcheck main.cpp)
target_link_libraries(railcheck PRIVATE railcheck_cli)
set_target_properties(railcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each front end is wired in once it has a load.cpp.
foreach(folder fsp mcrl2 aut mcrl2/formula)
  file(GLOB loader CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/frontend/${folder}/load.cpp)
  cmake_path(GET folder FILENAME name)
  string(TOUPPER ${name} name)
  if(loader)
    set_property(SOURCE load.cpp APPEND PROPERTY COMPILE_DEFINITIONS HAS_${name}=1)
  endif()
endforeach()
