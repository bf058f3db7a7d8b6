/* A queue of words that is written whole and then read whole. It stays in memory while it is
 * small and goes to a scratch file when it is not, so that its length has no limit. */
#ifndef NOS_FTN_BASE_SPOOL_H
#define NOS_FTN_BASE_SPOOL_H

#include "nos-support/lib/lib.h"

/* Set `name`, the scratch file's, and leave the rest zero. */
typedef struct Spool {
    word name;
    word *buffer;
    small used;
    small taken;
    File *file;
} Spool;

/* Room for the next `count` words, at most 64, which the caller fills. */
word *spool_room(Spool *spool, int count);

/* After spool_rewind, spool_read gives the words in the pieces in which they were written, and
 * then NULL. spool_clear readies it for writing again. */
void spool_rewind(Spool *spool);
const word *spool_read(Spool *spool, int count);
void spool_clear(Spool *spool);

#endif
