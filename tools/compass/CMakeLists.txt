# The default system text is built in, so the host and the machine assemble with the same macros.
set(systext ${PROJECT_SOURCE_DIR}/nos-support/programs/compass/systext.cmp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${systext})
file(READ ${systext} bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/compass_systext.h CONTENT
     "static const char compass_systext[] = {${bytes}};\n")

folder_library(compass)
file(GLOB core CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/nos-support/programs/compass/core/*.c
     ${PROJECT_SOURCE_DIR}/nos-support/formats/binary/*.c)
target_sources(compass PRIVATE ${core})
add_executable(cdc-asm main.c)
target_link_libraries(cdc-asm PRIVATE compass)
