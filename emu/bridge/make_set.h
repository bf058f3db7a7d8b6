/* Has the machine write the set that turns a library's decks into the texts of host files. */
#ifndef EMU_BRIDGE_MAKE_SET_H
#define EMU_BRIDGE_MAKE_SET_H

#include "emu/bridge/deck_files.h"
#include "emu/bridge/library_command.h"

typedef struct SetRequest {
    LibraryInput input;
    bool creates_update; /* the library is empty, and is to become UPDATE's */
    const char *ident;
    DeckFiles *files;
} SetRequest;

/* Whether the texts, and so the set, are in 6/12 code. */
bool set_is_6_12(const LibraryCommand *command, const SetRequest *request);

/* Writes the set to a spool, as a tape. Unless the library is empty, it tells which decks change.
 * Returns an ExitStatus, having reported any error. */
int make_set(LibraryCommand *command, const SetRequest *request, FILE *set);

#endif
