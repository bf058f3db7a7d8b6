case_tests(members LABELS long)
unit_test(members_format format_test.c LIBRARIES test_support media LABELS long)
