# Tests run in the project's root with CDC6600 naming the command. Status 77 means skipped,
# which is for tests that need ../shared when it is absent.

# project_test(NAME COMMAND WORD... [LABELS LABEL...])
function(project_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "COMMAND;LABELS")
    add_test(NAME ${name} COMMAND ${arg_COMMAND} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300 LABELS "${arg_LABELS}"
                         ENVIRONMENT CDC6600=${PROJECT_BINARY_DIR}/cdc6600)
endfunction()

# unit_test(NAME SOURCE... [LIBRARIES LIBRARY...] [LABELS LABEL...]) is a cmocka program.
function(unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;LABELS")
    add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
    target_compile_options(${name} PRIVATE -O0) # builds faster, and the time goes in the product
    target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} ${CMOCKA})
    project_test(${name} COMMAND ${name} LABELS ${arg_LABELS})
endfunction()

project_test(command_version COMMAND cdc6600 --version)
set_tests_properties(command_version PROPERTIES
                     PASS_REGULAR_EXPRESSION "^cdc6600 ${PROJECT_VERSION}\n$")

add_folders(support cpu6600 ppu devices emu emu/* tools/* nos-support/* nos-support/formats/*
            nos-support/programs/* disk-images docs)
