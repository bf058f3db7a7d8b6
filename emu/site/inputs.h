/* Reads a command's decks and text files as its options ask: with the values of --value, with notes
 * for the user, and refusing any file, even an included one, that an output would replace. */
#ifndef EMU_SITE_INPUTS_H
#define EMU_SITE_INPUTS_H

#include "devices/media/text_context.h"
#include "emu/site/site.h"

typedef struct Inputs {
    TextContext text; /* for the readers in devices/media; it points back here */
    const SiteOptions *options;
    SiteHooks hooks;
} Inputs;

/* Notes go to the notice hook. */
void inputs_start(Inputs *inputs, const SiteOptions *options, const SiteHooks *hooks);

/* A notice hook that writes to standard error. */
void inputs_print_notice(void *unused, const char *text);

/* Whether that many decks, with the options, leave anything to do. */
bool inputs_give_work(const SiteOptions *options, int decks);

/* Punches the decks from argv[first] on into a rewound spool, and counts their jobs. All are read
 * before any runs, so that a bad card costs no half-done work. NULL on failure. */
FILE *inputs_punch_decks(const SiteOptions *options, char **argv, int first, int *jobs,
                         Problem *problem);

#endif
