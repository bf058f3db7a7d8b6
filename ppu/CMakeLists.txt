folder_library(ppu cpu6600)
# GCC would otherwise merge the jumps at the end of each opcode in pp.c back into one.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(ppu PRIVATE -fno-crossjumping -fno-gcse -fno-tree-slp-vectorize
                                       --param=max-goto-duplication-insns=20)
endif()
