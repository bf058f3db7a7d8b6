file(GLOB manifests CONFIGURE_DEPENDS manifests/*.manifest)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manifests})

set(inputs ${manifests})
foreach(manifest ${manifests})
    file(STRINGS ${manifest} texts REGEX "^text ")
    list(TRANSFORM texts REPLACE "^text +[^ ]+ +([^ ]+).*" "${PROJECT_SOURCE_DIR}/\\1")
    list(APPEND inputs ${texts})
endforeach()
get_property(programs GLOBAL PROPERTY GUEST_PROGRAMS)
foreach(program ${programs})
    list(APPEND inputs guest-${program} ${GUEST_DIR}/${program}.bin)
endforeach()

set(pack ${PROJECT_BINARY_DIR}/share/cdc6600/system.pack.gz)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cdc6600)
add_custom_command(
    OUTPUT ${pack}
    COMMAND cdc-image ${pack} ${PROJECT_SOURCE_DIR} ${GUEST_DIR} ${manifests}
    DEPENDS cdc-image ${inputs}
    VERBATIM)
add_custom_target(system-pack DEPENDS ${pack})
add_dependencies(product system-pack)

# deadstart --demo finds its decks where an installed command does.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/share/cdc6600/examples
     SYMBOLIC)
