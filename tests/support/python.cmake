find_program(PYTHON3 python3)

# Registers a test that is written with harness.py.
function(railcheck_python_test name script)
  add_test(NAME ${name} COMMAND ${PYTHON3} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:railcheck>
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_FUNCTION_LIST_DIR})
endfunction()
