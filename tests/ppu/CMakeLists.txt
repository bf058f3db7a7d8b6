unit_test(ppu_rules pp_test.c LIBRARIES machine test_support)
unit_test(ppu_arithmetic arithmetic_test.c LIBRARIES machine test_support)
unit_test(ppu_control control_test.c LIBRARIES machine test_support)
