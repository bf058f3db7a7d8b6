cmake_minimum_required(VERSION 3.20)
project(cdc6600 VERSION 0.1.0 LANGUAGES C)

option(CDC_WERROR "Treat compiler warnings as errors" OFF)
option(CDC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CDC_REQUIRE_TESTS "Fail if cmocka is missing, instead of leaving the tests out" OFF)

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes)
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
if(CDC_WERROR)
    add_compile_options(-Werror)
endif()
if(CDC_SANITIZE)
    add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    add_compile_options(-Wno-format-truncation) # instrumentation hides the ranges that it needs
    add_link_options(-fsanitize=address,undefined)
elseif(NOT CMAKE_BUILD_TYPE)
    add_compile_options(-O2 -g1)
endif()

include(tools/cmake/Folders.cmake)
include(tools/cmake/Guest.cmake)

# "product" is everything a user needs: the command and the system pack.
add_custom_target(product ALL)
add_folders(cpu6600 ppu devices tools/* nos-support disk-images emu)

find_library(CMOCKA cmocka)
if(CMOCKA)
    enable_testing()
    add_subdirectory(tests)
elseif(CDC_REQUIRE_TESTS)
    message(FATAL_ERROR "The tests need cmocka (Debian: libcmocka-dev)")
endif()
