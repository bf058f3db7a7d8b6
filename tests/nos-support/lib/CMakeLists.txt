# guest_hosted is the guest library built for the host, over a stand-in for the system. Linking
# guest_standin as well turns a guest program into a host one (see standin/main.c).
set(library ${PROJECT_SOURCE_DIR}/nos-support/lib)
file(GLOB sources CONFIGURE_DEPENDS ${library}/*.c ${library}/*/*.c)
list(REMOVE_ITEM sources ${library}/heap.c)
add_library(guest_hosted STATIC ${sources} standin/requests.c standin/files.c standin/heap.c)
target_compile_definitions(guest_hosted PRIVATE main=guest_main)

add_library(guest_standin STATIC standin/main.c)
target_link_libraries(guest_standin PUBLIC guest_hosted)
target_compile_definitions(guest_standin INTERFACE main=guest_main)

# The real heap.c comes first, so the stand-in's is left out of this test.
unit_test(guest_library_test library_test.c text_test.c file_test.c containers_test.c
          ${library}/heap.c
          LIBRARIES guest_hosted)

set(commands ${PROJECT_SOURCE_DIR}/nos-support/programs/commands)
add_executable(copy_hosted ${commands}/copy.c ${commands}/verify.c)
target_link_libraries(copy_hosted guest_standin)
project_test(guest_standin_steps COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/steps.sh $<TARGET_FILE:copy_hosted>)

# overlap.cases runs this on the machine. Here it runs under the sanitizers.
add_executable(overlap_hosted guest/overlap_check.c)
target_link_libraries(overlap_hosted guest_standin)
project_test(guest_standin_overlap COMMAND ${CMAKE_COMMAND} -E chdir ${CMAKE_CURRENT_BINARY_DIR}
             $<TARGET_FILE:overlap_hosted> CHECK.)

unit_test(guest_card_loops cards_test.c LIBRARIES test_support LABELS long)
case_tests(guest_library)
