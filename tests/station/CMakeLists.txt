railcheck_test(station railcheck_cli)
