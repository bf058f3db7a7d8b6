# The default system text is built in, so the host and the machine assemble with the same macros.
file(GLOB texts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/nos-support/programs/compass/texts/*.cmp)
set(pp_symbols ${PROJECT_SOURCE_DIR}/nos-support/lib/pp/PPCOM.cmp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${texts} ${pp_symbols})
set(bytes "")
foreach(text ${texts} ${pp_symbols})
    # members.c takes a bare *DECK as the end of any deck that the last file left open.
    set(marker "*DECK\n")
    if(text STREQUAL pp_symbols)
        set(marker "*DECK PPCOM\n")
    endif()
    string(HEX "${marker}" marker)
    file(READ ${text} contents HEX)
    string(APPEND bytes ${marker} ${contents})
endforeach()
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/compass_systext.h CONTENT
     "static const char compass_systext[] = {${bytes}0};\n")

folder_library(compass media)
file(GLOB core CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/nos-support/programs/compass/core/*.c
     ${PROJECT_SOURCE_DIR}/nos-support/formats/binary/*.c)
target_sources(compass PRIVATE ${core})
add_executable(cdc-asm main.c)
target_link_libraries(cdc-asm PRIVATE compass)
