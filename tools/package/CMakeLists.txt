# Rules for `cmake --install` and for `cpack`, which makes a .deb. The command looks for its system
# pack in ../share/cdc6600, so bin and share are fixed.

# Debian wants an address, and the project has none. The domain is one reserved for that.
set(CPACK_PACKAGE_CONTACT "The cdc6600 project <maintainer@cdc6600.invalid>" CACHE STRING
    "The package's maintainer")
string(TIMESTAMP build_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(changelog.in changelog @ONLY)
configure_file(cdc6600.1.in template.1 @ONLY)

# gzip -n leaves out the time, so that the same source gives the same package.
add_custom_command(
    OUTPUT cdc6600.1.gz changelog.gz
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:cdc6600> template.1 > cdc6600.1
    COMMAND gzip -9nfk cdc6600.1 changelog
    DEPENDS cdc6600 make-manual ${CMAKE_CURRENT_BINARY_DIR}/template.1 changelog.in)
add_custom_target(manual DEPENDS cdc6600.1.gz changelog.gz)
add_dependencies(product manual)

cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR} CALL install TARGETS cdc6600 DESTINATION bin)
install(FILES ${PROJECT_BINARY_DIR}/share/cdc6600/system.pack.gz DESTINATION share/cdc6600)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/disk-images/examples DESTINATION share/cdc6600
        USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${GUEST_DIR} DESTINATION share/cdc6600 # the names for run --profile
        FILES_MATCHING PATTERN *.bin PATTERN *.lst)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cdc6600.1.gz DESTINATION share/man/man1)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME cdc6600)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${CMAKE_CURRENT_BINARY_DIR}/changelog.gz
        DESTINATION share/doc/cdc6600)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/cdc6600)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "CDC 6600 emulator that runs Modify and UPDATE")
set(CPACK_PACKAGE_DESCRIPTION "Deadstarts an emulated CDC 6600 into a small system like NOS 1, on which
source-library utilities run as native 60-bit programs. It reads old tape
images, and turns their libraries into Git repositories and back.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
find_program(SHLIBDEPS dpkg-shlibdeps)
if(SHLIBDEPS)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
else()
    set(CPACK_DEBIAN_PACKAGE_DEPENDS
        "libc6, zlib1g, libbz2-1.0, liblzma5, libreadline8 | libreadline8t64")
endif()
# SDL2 is loaded only when the console window opens. Git 2.28 brought `init --initial-branch`.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "git (>= 1:2.28), cpp, libsdl2-2.0-0 (>= 2.0.22)")
include(CPack)
