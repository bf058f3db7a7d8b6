/* A machine that runs the bridge's jobs, one at a time, for as long as a command needs it. Data
 * goes in and out only on tapes. It starts no process and touches no terminal or named file. */
#ifndef EMU_BRIDGE_SESSION_H
#define EMU_BRIDGE_SESSION_H

#include "emu/site/site.h"

/* Set the options and any listener, and zero the rest. The machine starts with the first job. */
typedef struct Session {
    const SiteOptions *options;
    void (*progress)(void *listener, int decks_done, int decks); /* 0 of 0 when a job ends */
    void (*pace)(void *listener, Cycle now); /* called every few emulated milliseconds */
    void *listener;

    Site *site;
    FILE *const *tapes;
    bool has_ended, is_ok;
    int cause_lines;
    Problem *cause;
    Problem last_message; /* of the cause */
} Session;

/* Runs a system-origin job. Each time that it mounts HOST_VSN it gets the next of `tapes`, which
 * end in NULL and stay the caller's. A tape is mounted for reading by LABEL, and for writing when
 * it is returned. Returns an ExitStatus; unless that is 0, `cause` has the job's last messages or
 * what else went wrong. */
int session_run(Session *session, const char *job, FILE *const *tapes, Problem *cause);

/* Prints --stats, if they were asked for. */
void session_close(Session *session, FILE *errors);

/* Fills `tapes` with that many new spools and a NULL. False, with none left open, on failure. */
bool spools_create(FILE **tapes, int count, Problem *problem);
void spools_close(FILE **tapes);

#endif
