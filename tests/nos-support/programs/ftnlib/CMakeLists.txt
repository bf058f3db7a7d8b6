unit_test(ftnlib_accuracy accuracy_test.c LIBRARIES test_support m LABELS long)
case_tests(ftnlib LABELS long)
