railcheck_test(api railcheck_api)
