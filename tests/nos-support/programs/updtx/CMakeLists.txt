case_tests(updtx LABELS long)
unit_test(updtx_properties properties_test.c LIBRARIES test_support LABELS long)
