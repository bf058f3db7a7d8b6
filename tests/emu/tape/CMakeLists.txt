unit_test(tape_command_test tape_command_test.c LIBRARIES media test_support)
case_tests(tape)

add_library(tape_builder STATIC tape_builder.c)
target_link_libraries(tape_builder PUBLIC media test_support)
unit_test(tape_as_found_test as_found_test.c LIBRARIES tape_builder LABELS long)
unit_test(tape_stranger_test stranger_test.c LIBRARIES tape_builder)
unit_test(tape_dump_test dump_test.c LIBRARIES tape_builder)
