# The same sources as host programs, for debugging under sanitizers (see ../../lib/standin/main.c).
file(GLOB opl_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/nos-support/formats/modify/*.c)
foreach(program modify opledit)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/nos-support/programs/${program}/*.c)
    add_executable(${program}_hosted EXCLUDE_FROM_ALL ${sources} ${opl_sources})
    target_link_libraries(${program}_hosted guest_standin)
endforeach()

case_tests(modify LABELS long)
unit_test(modify_property_test property_test.c LIBRARIES test_support LABELS long)
unit_test(modify_damage_test damage_test.c LIBRARIES test_support media LABELS long)
project_test(modify_figures COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/figures.sh $<TARGET_FILE:run-cases>
             LABELS long)
project_test(modify_format_limits COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/limits.sh LABELS long)
project_test(modify_corpus COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/corpus.sh LABELS long)
unit_test(modify_history_test history_test.c LIBRARIES test_support LABELS long)
