# Each commands/NAME.c defines one subcommand, NAME_command; command_list.h names them all.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/commands commands/*.c)
list(TRANSFORM commands REPLACE "(.*)\\.c" "COMMAND(\\1)")
list(JOIN commands " " commands)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/command_list.h CONTENT
     "#define CDC_VERSION \"${PROJECT_VERSION}\"\n#define EACH_COMMAND(COMMAND) ${commands}\n")

add_subdirectory(machine)

# Everything else here, but main.c and the web page, is one library around the machine.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^(main\\.c$|machine/|web/)")
add_library(emu STATIC ${sources})
target_link_libraries(emu PUBLIC machine devices compass guestcc z readline util m ${CMAKE_DL_LIBS})

add_executable(cdc6600 main.c)
target_link_libraries(cdc6600 PRIVATE emu)
set_target_properties(cdc6600 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(product cdc6600)

add_folders(web)
