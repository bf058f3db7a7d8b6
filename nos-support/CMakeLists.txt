add_subdirectory(kernel)
add_folders(programs/*)

# What users' own programs build on is copied to share/cdc6600/include, where `cdc6600 cc` looks.
set(include ${PROJECT_BINARY_DIR}/share/cdc6600/include/nos-support)
set(copies)

# offer(FOLDER AS) copies the sources in FOLDER and below to the folder AS.
macro(offer folder as)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder}
         ${folder}/*.[ch] ${folder}/*.cmp)
    foreach(file ${files})
        set(source ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/${file})
        add_custom_command(OUTPUT ${include}/${as}/${file} DEPENDS ${source}
                           COMMAND install -D -m 644 ${source} ${include}/${as}/${file} VERBATIM)
        list(APPEND copies ${include}/${as}/${file})
    endforeach()
endmacro()

foreach(folder lib formats programs/updtx/exit)
    offer(${folder} ${folder})
endforeach()

# Programs written for version 0.1.0 know these by other paths.
offer(formats/members members)
offer(lib/containers members)
offer(formats/update update/reader)
offer(lib/containers update/reader)
offer(lib/lines update/reader)
offer(formats/modify modify/opl)
offer(lib/containers modify/opl)
offer(lib/lines modify/opl)
offer(programs/updtx/exit updtx/exit)

# A copy whose source has gone would still match a user's pattern.
file(GLOB_RECURSE stale ${include}/*)
list(REMOVE_ITEM stale ${copies})
if(stale)
    file(REMOVE ${stale})
endif()

add_custom_target(guest-include DEPENDS ${copies})
add_dependencies(product guest-include)
install(DIRECTORY ${include} DESTINATION share/cdc6600/include)
