include(../support/python.cmake)
railcheck_python_test(browser page_test.py)
