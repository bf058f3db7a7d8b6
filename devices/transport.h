/* One tape transport, of a 607 or a 669: a reel in a .tap container, and the time that it takes to
 * move. The controllers turn what it finds into their own status bits. */
#ifndef DEVICES_TRANSPORT_H
#define DEVICES_TRANSPORT_H

#include "cpu6600/types.h"
#include "devices/media/tap.h"

enum { TAPE_UNITS = 8 };

/* The longest block as PP words, rounded up to a pair. */
enum { TRANSPORT_BLOCK_WORDS = LIMIT_TAPE_BLOCK_BYTES * 2 / 3 + 2 };

typedef struct Transport {
    bool exists;
    unsigned word_time, gap_time; /* both 0 for an instant drive */
    FILE *reel;                   /* NULL when nothing is mounted; not owned */
    bool ring;
    bool written; /* since it was mounted */
    bool erased;  /* nothing lies beyond the present position */
    bool rewinding;
    Cycle at_block; /* when the last motion brought its block to the heads; 0 if instant */
    Cycle stops;    /* when the tape comes to rest */
} Transport;

/* Mounts a seekable file at its load point; NULL takes the reel off. Without the write ring the
 * file is never written. */
void transport_mount(Transport *unit, FILE *reel, bool ring);

/* The rest need a reel. */
bool transport_at_load_point(const Transport *unit);
bool transport_near_end(const Transport *unit);

/* Each passes one block or mark and leaves it in `block`. TAP_END is either end of the tape. */
TapItem transport_forward(Transport *unit, TapBlock *block, Cycle now);
TapItem transport_backward(Transport *unit, TapBlock *block, Cycle now);
void transport_rewind(Transport *unit, Cycle now);

/* Brings the tape up to speed for a write. */
void transport_start(Transport *unit, Cycle now);

/* These need the ring, and are false if the host failed. A length of 0 writes a tape mark. Writing
 * erases the rest of the tape. */
bool transport_erase(Transport *unit);
bool transport_write(Transport *unit, const uint8_t *bytes, size_t length);

#endif
