file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/guide/*.md)
foreach(page ${pages} ${PROJECT_SOURCE_DIR}/README.md)
    get_filename_component(name ${page} NAME_WE)
    project_test(guide_${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-page ${page} LABELS long)
endforeach()

project_test(docs_links COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-links LABELS long)

# The README's first command builds in build/, so it runs alone.
project_test(quickstart COMMAND ${PROJECT_SOURCE_DIR}/tools/quickstart run
             disk-images/examples/modify.job LABELS long)
set_tests_properties(quickstart PROPERTIES RUN_SERIAL ON PASS_REGULAR_EXPRESSION "92\\.6 MINUTES")
