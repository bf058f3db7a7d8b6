folder_library(cpu6600)
# Without this, the speed of the handlers and the replay varies with where the linker puts them.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(cpu6600 PRIVATE -falign-functions=64 -falign-loops=64)
endif()
