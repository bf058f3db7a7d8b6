/* UPDATE (docs/reference/update.md): keeps source decks in a program library with the history of
 * every correction.
 *
 * Only the directory and the deck list stay in memory. Corrections and their text wait in the
 * scratch store, and each deck that changes is rewritten to the work file. No output is written
 * until every correction has applied. */
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/programs/update/audit.h"
#include "nos-support/programs/update/compile.h"
#include "nos-support/programs/update/edit.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/input.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/new_library.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/pullmod.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/route.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/source.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/work.h"

enum { STORE_PAGE_SHIFT = 8, STORE_PAGES = 16 };

static void leave_files(void) {
    withdraw_trial_output();
    scratch_clear();
    work_return();
    leave_libraries();
}

/* The new library and the compile file, in one reading. Each needs a buffer. */
static bool can_write_both_at_once(void) {
    return (options.full || !options.in_compile_order) && heap_words_left() > 4 * LARGE_BUFFER;
}

int main(void) {
    read_options();
    start_syntax();
    start_listing(leave_files);
    scratch_start(STORE_FILE, STORE_PAGE_SHIFT, STORE_PAGES);

    read_input();
    route_corrections();
    stop_on_errors();
    edit_library();
    select_decks();
    find_pulled_sets();
    stop_on_errors();

    write_new_library(can_write_both_at_once() ? compile_deck : NULL);
    finish_compile_file();
    accept_trial_output();
    write_source_files();
    list_library();
    stop_on_errors();
    leave_files();
    report_end();
    return 0;
}
