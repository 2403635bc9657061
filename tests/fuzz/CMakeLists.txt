railcheck_test(fuzz railcheck_fuzz)
