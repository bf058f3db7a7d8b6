/* MODIFY (docs/reference/modify.md): maintains program libraries, and writes compile files from
 * them. */
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/modify/edit.h"
#include "nos-support/programs/modify/initialize.h"
#include "nos-support/programs/modify/input.h"
#include "nos-support/programs/modify/options.h"

/* Pages are small because corrections that come in no order cost a page read each. */
enum { STORE_PAGE_SHIFT = 7, STORE_PAGES = 32 };

int main(void) {
    read_options();
    scratch_start(STORE_FILE, STORE_PAGE_SHIFT, STORE_PAGES);
    /* No output file is touched unless the directives are usable. */
    bool usable = read_input() && (errors_reported() == 0 || options.debug);
    if (usable) {
        edit_library();
    }
    report_losses();
    close_deck_reader(&deck_reader);
    scratch_clear();
    return_library_scratch();
    if (!usable) {
        abort_step(" DIRECTIVE ERRORS.");
    }
    if (errors_reported() > 0 && !options.debug) {
        abort_step(" MODIFICATION ERRORS.");
    }
    message(errors_reported() > 0 ? " MODIFICATION/DIRECTIVE ERRORS." : " MODIFICATION COMPLETE.");
    if (options.next_program != 0) {
        hand_over();
    }
    return 0;
}
