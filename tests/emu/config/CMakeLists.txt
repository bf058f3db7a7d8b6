case_tests(config)
unit_test(config_boot_test boot_test.c LIBRARIES compass media test_support)
