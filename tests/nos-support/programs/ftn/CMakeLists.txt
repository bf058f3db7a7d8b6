case_tests(ftn LABELS long)
unit_test(ftn_size size_test.c LIBRARIES test_support LABELS long)
unit_test(ftn_constants constants_test.c LIBRARIES test_support LABELS long)

set(guest ${PROJECT_SOURCE_DIR}/nos-support)
file(GLOB_RECURSE compiler CONFIGURE_DEPENDS ${guest}/programs/ftn/*.c)
add_executable(ftn_hosted ${compiler} compute.c ${guest}/formats/binary/module_writer.c
               ${guest}/formats/fortran/decimal.c)
target_compile_options(ftn_hosted PRIVATE -O0)
target_link_libraries(ftn_hosted PRIVATE guest_standin cpu6600)

file(GLOB programs CONFIGURE_DEPENDS *.cases)
add_executable(ftn_mutation mutation_test.c)
target_link_libraries(ftn_mutation PRIVATE test_support)
project_test(ftn_mutation COMMAND ftn_mutation $<TARGET_FILE:ftn_hosted> 1 40 ${programs})
