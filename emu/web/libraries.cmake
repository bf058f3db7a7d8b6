# zlib, libbz2 and liblzma for WebAssembly, under the names that devices/ links. Debian has no such
# builds, so their own C sources are taken from three npm packages that carry them.
set(modules ${PROJECT_BINARY_DIR}/node_modules)

set(zlib ${modules}/zlib-sync/deps/zlib)
file(GLOB sources ${zlib}/*.c)
add_library(z STATIC ${sources})
target_compile_definitions(z PRIVATE HAVE_UNISTD_H)
target_include_directories(z SYSTEM PUBLIC ${zlib})

set(bzip2 ${modules}/node-bzip2/lib/bzip2)
set(BZ_VERSION 1.1.0)
configure_file(${bzip2}/bz_version.h.in bz_version.h)
set(sources blocksort.c bzlib.c compress.c crctable.c decompress.c huffman.c randtable.c)
list(TRANSFORM sources PREPEND ${bzip2}/)
add_library(bz2 STATIC ${sources})
target_compile_definitions(bz2 PRIVATE BZ_UNIX=1 BZ_LCCWIN32=0)
target_include_directories(bz2 SYSTEM PUBLIC ${bzip2} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

set(xz ${CMAKE_CURRENT_BINARY_DIR}/xz-5.2.3)
if(NOT EXISTS ${xz})
    file(ARCHIVE_EXTRACT INPUT ${modules}/lzma-native/deps/xz-5.2.3.tar.bz2)
endif()
set(liblzma ${xz}/src/liblzma)
file(GLOB sources ${liblzma}/*/*.c)
list(FILTER sources EXCLUDE REGEX
     "(_tablegen|fastpos_table|_mt|outqueue|crc.._(fast|table)|/hardware_[a-z]*|_buffer_decoder|/alone_.*)\\.c$")
add_library(lzma STATIC ${sources})
set(features SMALL STDBOOL_H STDINT_H INTTYPES_H STRING_H LIMITS_H CHECK_CRC32 CHECK_CRC64
    CHECK_SHA256 MF_BT4 ENCODER_LZMA2 DECODER_LZMA2 DECODER_DELTA DECODER_X86 DECODER_ARM
    DECODER_ARMTHUMB DECODER_IA64 DECODER_POWERPC DECODER_SPARC)
list(TRANSFORM features PREPEND HAVE_)
target_compile_definitions(lzma PRIVATE ${features} PACKAGE_NAME="xz")
set(folders check common delta lz lzma rangecoder simple ../common)
list(TRANSFORM folders PREPEND ${liblzma}/)
target_include_directories(lzma SYSTEM PUBLIC ${liblzma}/api PRIVATE ${folders})
set_source_files_properties(${liblzma}/rangecoder/price_table.c PROPERTIES COMPILE_OPTIONS
                            -includecommon.h)

foreach(library z bz2 lzma)
    target_compile_options(${library} PRIVATE -w)
endforeach()
