folder_library(guestcc media)
add_executable(cdc-cc main.c)
target_link_libraries(cdc-cc PRIVATE guestcc)
target_link_libraries(guestcc PRIVATE m)
