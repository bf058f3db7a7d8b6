/* UPDATE: keeps source decks in a program library with the history of every correction. */
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/programs/update/update.h"

int main(void) {
    read_options();
    start_listing();
    scratch_start(NAME("UPDTSCR"), 8, 16);
    main_reader = cards_open(LARGE_BUFFER, report_damage);

    read_input();
    route_corrections();
    stop_on_errors();
    edit_library();
    select_decks();
    find_pulled_sets();
    stop_on_errors();

    write_new_library();
    write_compile_file();
    write_source_files();
    list_library();
    stop_on_errors();
    leave_libraries();
    report_end();
    return 0;
}
