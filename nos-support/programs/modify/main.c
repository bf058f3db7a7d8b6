/* MODIFY (docs/reference/modify.md): maintains program libraries, and writes compile files from
 * them. */
#include "nos-support/lib/containers/spill.h"
#include "nos-support/programs/modify/edit.h"
#include "nos-support/programs/modify/initialize.h"
#include "nos-support/programs/modify/input.h"
#include "nos-support/programs/modify/options.h"

int main(void) {
    read_options();
    /* No output file is touched unless the directives are usable. */
    bool usable = read_input() && (error_count == 0 || options.debug);
    if (usable) {
        edit_library();
    }
    close_deck_reader(&deck_reader);
    spill_clear();
    return_library_scratch();
    if (!usable) {
        abort_step(" DIRECTIVE ERRORS.");
    }
    if (error_count > 0 && !options.debug) {
        abort_step(" MODIFICATION ERRORS.");
    }
    message(error_count > 0 ? " MODIFICATION/DIRECTIVE ERRORS." : " MODIFICATION COMPLETE.");
    if (options.next_program != 0) {
        hand_over();
    }
    return 0;
}
