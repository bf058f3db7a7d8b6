folder_library(cpu6600)
# Without this, the speed of the handlers and the replay varies with where the linker puts them.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(cpu6600 PRIVATE -falign-functions=64 -falign-loops=64)
endif()
# As one unit, so that the follower can inline the pipeline and drop the notes that it never reads.
set_target_properties(cpu6600 PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(blocks.c follower.c instruction.c pipeline.c prepare.c scoreboard.c
                            PROPERTIES UNITY_GROUP timing)
