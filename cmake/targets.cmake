add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
if(RAILCHECK_WERROR)
  add_compile_options(-Werror)
endif()
if(RAILCHECK_SANITIZE)
  add_compile_options(-fsanitize=${RAILCHECK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RAILCHECK_SANITIZE})
endif()

# Makes the current folder the library railcheck_NAME. The other arguments are all that it may depend on.
function(railcheck_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(railcheck_${name} STATIC ${sources})
  target_include_directories(railcheck_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Users of the installed library need none of the dependencies that are only headers.
  set(dependencies ${ARGN})
  list(TRANSFORM dependencies REPLACE "^(Boost|CLI11|nlohmann_json|tsl)::.*" "$<BUILD_INTERFACE:\\0>")
  target_link_libraries(railcheck_${name} PUBLIC ${dependencies})
  set_property(GLOBAL APPEND PROPERTY railcheck_libraries railcheck_${name})
endfunction()

# X3 grammars are slow to compile, so each stays a translation unit of its own.
function(railcheck_grammars)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Makes the current folder the test program test_NAME, linked with the other arguments.
function(railcheck_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE railcheck_test_support ${ARGN})
  add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
