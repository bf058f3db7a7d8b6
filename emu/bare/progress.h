/* Tells when the programs of `cdc6600 bare` have ended, or never can. */
#ifndef EMU_BARE_PROGRESS_H
#define EMU_BARE_PROGRESS_H

#include "emu/machine/parts.h"

/* Set the first two members, and leave the rest zero. */
typedef struct Progress {
    const Machine *machine;
    int pps;             /* that have a program */
    Cycle blocked_at;    /* a cycle at which all that had not ended were waiting, or 0 */
    uint64_t blocked_as; /* and a digest of how they stood */
} Progress;

/* The CPU has stopped, and each PP has jumped to itself. */
bool progress_is_complete(const Progress *progress);

/* Whether the PPs that have not ended all wait on channels that nobody is left to change. It has to
 * be asked at least twice, some trips apart, to find that out. */
bool progress_is_deadlocked(Progress *progress);

/* The cycle at which the last program ended, or the present one if some have not. */
Cycle progress_end(const Progress *progress);

#endif
