unit_test(compass_test compass_test.c encoding_test.c language_test.c forms_test.c
          errors_test.c record_test.c
          LIBRARIES compass test_support m)
case_tests(compass)
