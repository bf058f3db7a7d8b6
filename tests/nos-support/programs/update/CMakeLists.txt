case_tests(update LABELS long)
unit_test(update_formats formats_test.c LIBRARIES test_support media LABELS long)
unit_test(update_properties properties_test.c model.c LIBRARIES test_support LABELS long)
unit_test(update_histories history_test.c history_model.c LIBRARIES test_support LABELS long)
