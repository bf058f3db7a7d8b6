case_tests(commands LABELS long)
project_test(help_text COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-help LABELS long)
unit_test(newcomer_test newcomer_test.c LIBRARIES live_rig LABELS long)
