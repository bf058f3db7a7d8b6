unit_test(profile_report profile_test.c LIBRARIES emu test_support)
