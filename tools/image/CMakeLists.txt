folder_library(image compass media)
add_executable(cdc-image main.c)
target_link_libraries(cdc-image PRIVATE image)
add_executable(cdc-equates equates/main.c)
