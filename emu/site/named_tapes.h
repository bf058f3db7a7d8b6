/* The tapes that jobs may ask for by VSN. The drive only ever sees a temporary copy, so no input
 * file can be written and no output file is left half made. */
#ifndef EMU_SITE_NAMED_TAPES_H
#define EMU_SITE_NAMED_TAPES_H

#include "devices/media/records.h"
#include "devices/tape669.h"
#include "emu/site/options.h"

typedef struct Reel Reel;
struct Reel {
    Reel *next;
    char vsn[VSN_LENGTH + 1];
    char *path;
    FILE *copy;
    bool writable;
    bool blank;  /* writable, and no job has written it yet */
    bool missed; /* a job asked to read it while it was blank */
};

/* Start from {.drive = ...}. */
typedef struct NamedTapes {
    Reel *reels;
    Tape669 *drive;
    TextCode code;       /* for a tape of card images */
    TextContext context; /* hears what is unusual about a tape */
} NamedTapes;

bool named_tapes_add(NamedTapes *tapes, const char *vsn, const char *path, bool writable,
                     Problem *problem);
bool named_tapes_remove(NamedTapes *tapes, const char *vsn);
void named_tapes_clear(NamedTapes *tapes);

/* If the request cannot be met, the problem says why and the drive is left empty or ringless. */
bool named_tapes_mount(NamedTapes *tapes, const char *vsn, bool for_writing, Problem *problem);

/* Empties the drive, and saves the tape if it was written and `keep` is set. */
bool named_tapes_unload(NamedTapes *tapes, const char *vsn, bool keep, Problem *problem);

/* NULL if there is no such tape. */
Reel *named_tapes_find(const NamedTapes *tapes, const char *vsn);

#endif
