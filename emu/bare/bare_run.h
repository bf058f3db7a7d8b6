/* Loading and running programs without an operating system, for `cdc6600 bare`. */
#ifndef EMU_BARE_BARE_RUN_H
#define EMU_BARE_BARE_RUN_H

#include "emu/bare/show.h"
#include "emu/command.h"
#include "emu/machine/machine.h"

enum { BARE_LONGEST_SPAN = 10000 }; /* of a chart */

typedef struct BareOptions {
    char *const *paths;
    int path_count;
    const char *timeline_path; /* NULL for none */
    Engine engine;
    Cycle limit;
    Cycle from, span; /* the stretch that is traced and charted; span 0 for the defaults */
    ShowForms forms;
    bool trace;
} BareOptions;

/* Prints the results on standard output, and any trouble on standard error. */
ExitStatus bare_run(const BareOptions *options);

#endif
