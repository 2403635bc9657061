railcheck_test(relate railcheck_cli)
