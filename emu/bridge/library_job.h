/* Has the machine read a library that was found on a tape. No process is started and no named file
 * is written, so this serves anything that wants a library's decks and history. */
#ifndef EMU_BRIDGE_LIBRARY_JOB_H
#define EMU_BRIDGE_LIBRARY_JOB_H

#include "emu/bridge/session.h"
#include "emu/tape/contents.h"

/* A library to be read: `library` may be NULL for an empty one. */
typedef struct LibraryInput {
    const Contents *contents;
    const Library *library;
    bool salvage; /* leave damaged decks out and report them, instead of failing */
} LibraryInput;

/* Runs a job whose local file LIB is the library, made sound by GATHER, and which goes on with
 * these statements, with `cards` as their input. `tapes` are theirs, and end in NULL. GATHER's
 * items go to the spool `report`. Returns as session_run does. */
int run_library_job(Session *session, LibraryInput input, const char *statements, const char *cards,
                    FILE *report, FILE *const *tapes, Problem *cause);

/* Has the library's history written to a spool. history.h reads that, and the report. */
int read_library(Session *session, LibraryInput input, FILE *report, FILE *history, Problem *cause);

/* Statements that mount the next tape as a local file. */
#define TAPE_IN(file) "LABEL(" file ",VSN=" HOST_VSN ")\n"
#define TAPE_OUT(file) "LABEL(" file ",VSN=" HOST_VSN ",PO=W)\n"

#endif
