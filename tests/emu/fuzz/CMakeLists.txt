unit_test(parser_mutation_test mutation_test.c parsers.c tape_seeds.c LIBRARIES emu tape_builder)
target_link_options(parser_mutation_test PRIVATE -Wl,--wrap=input_open)
case_tests(fuzz)

if(CMAKE_C_COMPILER_ID STREQUAL Clang)
    if(CDC_SANITIZE) # clang takes minutes to optimise this file once it is instrumented
        set_source_files_properties(${PROJECT_SOURCE_DIR}/cpu6600/replay.c
            TARGET_DIRECTORY cpu6600 PROPERTIES COMPILE_OPTIONS -O0)
    endif()
    add_executable(fuzz-parsers EXCLUDE_FROM_ALL parsers.c)
    target_link_libraries(fuzz-parsers PRIVATE emu)
    target_link_options(fuzz-parsers PRIVATE -fsanitize=fuzzer -Wl,--wrap=input_open)
endif()
