railcheck_test(cli railcheck_cli)
add_dependencies(test_cli railcheck)
target_compile_definitions(test_cli PRIVATE RAILCHECK_PROGRAM="$<TARGET_FILE:railcheck>")
