case_tests(system LABELS long)
unit_test(password_test password_test.c ${PROJECT_SOURCE_DIR}/nos-support/kernel/storage/password.c
          LIBRARIES test_support)
