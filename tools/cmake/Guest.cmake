# Rules for guest code. Each makes build/guest/NAME.bin, which the manifests in disk-images/ name.
set(GUEST_DIR ${PROJECT_BINARY_DIR}/guest)
file(MAKE_DIRECTORY ${GUEST_DIR})

# guest_compass(NAME SOURCE [DEPENDS FILE...]) assembles one COMPASS source.
function(guest_compass name source)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" DEPENDS)
    get_filename_component(source ${source} ABSOLUTE)
    add_custom_command(
        OUTPUT ${GUEST_DIR}/${name}.bin ${GUEST_DIR}/${name}.lst
        COMMAND cdc-asm -o ${GUEST_DIR}/${name}.bin -l ${GUEST_DIR}/${name}.lst ${source}
        DEPENDS cdc-asm ${source} ${arg_DEPENDS}
        VERBATIM)
    add_custom_target(guest-${name} ALL DEPENDS ${GUEST_DIR}/${name}.bin)
    set_property(GLOBAL APPEND PROPERTY GUEST_PROGRAMS ${name})
endfunction()

# guest_program(NAME SOURCE-PATTERN... [STANDALONE] [USES FOLDER...] [OPTIONS CC-OPTION...])
# compiles C and COMPASS sources into one program, with those folders of nos-support, and with
# the files at the top of nos-support/lib unless it is STANDALONE.
function(guest_program name)
    cmake_parse_arguments(PARSE_ARGV 1 arg STANDALONE "" "USES;OPTIONS")
    set(library ${PROJECT_SOURCE_DIR}/nos-support/lib)
    set(patterns ${arg_UNPARSED_ARGUMENTS})
    foreach(folder ${arg_USES})
        list(APPEND patterns ${PROJECT_SOURCE_DIR}/nos-support/${folder}/*.c)
    endforeach()
    if(NOT arg_STANDALONE)
        list(APPEND patterns ${library}/*.c ${library}/*.cmp)
    endif()
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    string(TOUPPER ${name} ident)
    add_custom_command(
        OUTPUT ${GUEST_DIR}/${name}.cmp
        COMMAND cdc-cc -I ${PROJECT_SOURCE_DIR} --name ${ident} ${arg_OPTIONS}
                --depfile ${GUEST_DIR}/${name}.d -o ${GUEST_DIR}/${name}.cmp ${sources}
        DEPENDS cdc-cc ${sources}
        DEPFILE ${GUEST_DIR}/${name}.d
        VERBATIM)
    guest_compass(${name} ${GUEST_DIR}/${name}.cmp)
endfunction()
