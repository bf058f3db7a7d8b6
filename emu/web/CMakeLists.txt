# The machine for the browser. tools/web configures the project with Emscripten to get here.
file(GLOB own CONFIGURE_DEPENDS *.c)
if(NOT EMSCRIPTEN)
    # The native build only compiles these, so that a changed interface shows without Emscripten.
    add_library(web OBJECT ${own})
    return()
endif()

include(libraries.cmake)

foreach(library cpu6600 ppu machine)
    target_compile_options(${library} PRIVATE -O3)
endforeach()

# A library, so that only what the page's subcommands reach is linked. Git needs processes.
file(GLOB shared CONFIGURE_DEPENDS ../bare/*.c ../bridge/*.c ../config/*.c ../profile/*.c
     ../site/*.c ../tape/*.c)
list(FILTER shared EXCLUDE REGEX "/bridge/(git|new_folder|repository|deck_files)\\.c$")
add_library(web-emu STATIC ${shared} ../live/font.c)
target_link_libraries(web-emu PUBLIC machine devices compass)

add_executable(web ${own} ../command.c ../commands/bare.c ../commands/disk.c ../commands/run.c
               ../commands/tape.c)
target_include_directories(web BEFORE PRIVATE .) # for command_list.h
target_link_libraries(web PRIVATE web-emu)
set_target_properties(web PROPERTIES OUTPUT_NAME machine)

file(STRINGS station.h exports REGEX "^[a-z].*station_[a-z_]*\\(|^Station \\*")
list(TRANSFORM exports REPLACE ".*(station_[a-z_]*)\\(.*" "_\\1")
list(JOIN exports "," exports)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS station.h)
target_link_options(
    web PRIVATE -O2 --no-entry -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_ES6 -sDYNAMIC_EXECUTION=0
    -sWASM_BIGINT -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=64MB
    -sEXPORTED_FUNCTIONS=_command_dispatch,_fflush,_malloc,_free,${exports}
    -sEXPORTED_RUNTIME_METHODS=FS,ENV,UTF8ToString,allocateUTF8)
