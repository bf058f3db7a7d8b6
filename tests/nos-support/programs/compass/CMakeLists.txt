case_tests(guest)
unit_test(same_binaries_test same_binaries_test.c LIBRARIES compass media test_support LABELS long)
