unit_test(profile_report profile_test.c ../machine/difference.c LIBRARIES emu test_support)
