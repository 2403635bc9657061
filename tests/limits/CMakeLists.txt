# Sanitizers cannot run under a cap on address space.
if(NOT RAILCHECK_SANITIZE)
  include(../support/python.cmake)
  railcheck_python_test(limits limits_test.py)
endif()
