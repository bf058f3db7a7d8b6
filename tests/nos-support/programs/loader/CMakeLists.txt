case_tests(loader LABELS long)
unit_test(loader_test loader_test.c LIBRARIES compass media test_support LABELS long)
