file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(cdc-benchmark ${sources})
target_link_libraries(cdc-benchmark PRIVATE compass util)
set_target_properties(cdc-benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
