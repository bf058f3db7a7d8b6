case_tests(bare)
