# The assembler looks for an XTEXT record, one of the files named in capitals, beside the source.
# COMMON is partly generated, so the programs are assembled from copies in the build folder.
set(copies ${GUEST_DIR}/pp)
file(MAKE_DIRECTORY ${copies})
add_custom_command(
    OUTPUT ${copies}/COMMON.cmp
    COMMAND cdc-equates ${CMAKE_CURRENT_SOURCE_DIR}/COMMON.cmp ${copies}/COMMON.cmp
    DEPENDS cdc-equates COMMON.cmp
    VERBATIM)
add_custom_target(pp-common DEPENDS ${copies}/COMMON.cmp)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cmp)
list(REMOVE_ITEM sources COMMON.cmp)
configure_file(${PROJECT_SOURCE_DIR}/nos-support/lib/pp/PPCOM.cmp ${copies}/PPCOM.cmp COPYONLY)
set(texts pp-common ${copies}/COMMON.cmp ${copies}/PPCOM.cmp)
foreach(source ${sources})
    configure_file(${source} ${copies}/${source} COPYONLY)
    if(source MATCHES "^[A-Z]")
        list(APPEND texts ${copies}/${source})
    endif()
endforeach()
foreach(program boot mtr dsd pool disk resident)
    guest_compass(${program} ${copies}/${program}.cmp DEPENDS ${texts})
endforeach()
