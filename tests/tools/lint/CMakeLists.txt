project_test(layer_check COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh LABELS long)
