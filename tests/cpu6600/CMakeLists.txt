unit_test(cpu6600_rules cpu_test.c LIBRARIES emu test_support)
unit_test(cpu6600_arithmetic arithmetic_test.c model.c exact.c LIBRARIES machine test_support)
case_tests(cpu6600)
