case_tests(config)
