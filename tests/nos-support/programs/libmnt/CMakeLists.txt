case_tests(libmnt LABELS long)
unit_test(libmnt_model_test model_test.c LIBRARIES test_support LABELS long)
