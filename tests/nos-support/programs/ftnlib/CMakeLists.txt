unit_test(ftnlib_accuracy accuracy_test.c LIBRARIES test_support m LABELS long)
unit_test(ftnlib_conversion conversion_test.c LIBRARIES test_support m LABELS long)
case_tests(ftnlib LABELS long)

add_executable(random-fortran random/program.c random/expressions.c)
target_link_libraries(random-fortran PRIVATE m)
project_test(fortran_random
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/random/compare $<TARGET_FILE:random-fortran> 1 4
             LABELS long)
project_test(fortran_figures
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/../modify/figures.sh $<TARGET_FILE:run-cases>
                     ${CMAKE_CURRENT_SOURCE_DIR}/figures.template
             LABELS long)
project_test(fortran_section9
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/section9.sh $<TARGET_FILE:run-cases> LABELS long)
