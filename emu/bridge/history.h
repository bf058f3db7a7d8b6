/* Reads the items that the bridge's programs write (nos-support/formats/history), and passes them
 * on as ASCII. It knows nothing of Git. */
#ifndef EMU_BRIDGE_HISTORY_H
#define EMU_BRIDGE_HISTORY_H

#include "devices/media/problem.h"
#include "nos-support/formats/history/history.h"

#include <stdio.h>

/* Each function is optional. Texts last only for the call. */
typedef struct HistoryListener {
    void (*deck)(void *context, const char *name, int flags);

    /* The line appears and vanishes by turns in these versions. */
    void (*line)(void *context, const char *text, size_t length, const int *turns, size_t count);
    void (*gap)(void *context);
    void (*set)(void *context, int version, int standing, const char *name);
    void (*note)(void *context, int note, const char *deck);
    void *context;

    bool ascii;          /* every deck is in 6/12 code, not only those marked so */
    bool saw_lower_case; /* set if another deck seems to be */
} HistoryListener;

/* Reads a tape of items from its start. */
bool history_read(FILE *tape, HistoryListener *listener, Problem *problem);

#endif
