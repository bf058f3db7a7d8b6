/* A queue of words that is written whole and then read whole. It stays in memory while it is
 * small and goes to a scratch file when it is not, so that its length has no limit. */
#ifndef NOS_FTN_BASE_SPOOL_H
#define NOS_FTN_BASE_SPOOL_H

#include "nos-support/lib/lib.h"

/* Set `name`, the scratch file's, and leave the rest zero. */
typedef struct Spool {
    word name;
    word *buffer;
    small size;
    small used;
    small taken;
    File *file;
} Spool;

void spool_make_room(Spool *spool);

/* Room for the next `count` words, at most 64, which the caller fills. */
static inline word *spool_room(Spool *spool, int count) {
    if (rarely(spool->used + count > spool->size)) {
        spool_make_room(spool);
    }
    word *room = spool->buffer + spool->used;
    spool->used += count;
    return room;
}

/* After spool_rewind, spool_read gives the words in the pieces in which they were written, and
 * then NULL. spool_clear readies it for writing again. */
void spool_rewind(Spool *spool);
const word *spool_read(Spool *spool, int count);
void spool_clear(Spool *spool);

#endif
