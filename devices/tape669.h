/* A 7021 controller with up to eight 669 nine-track drives, which read and write .tap containers.
 */
#ifndef DEVICES_TAPE669_H
#define DEVICES_TAPE669_H

#include "devices/tape_converter.h"
#include "devices/transport.h"
#include "ppu/device.h"

/* What the controller remembers of a unit. */
typedef struct Unit669 {
    Word12 outcome;         /* general status bits that the last motion set */
    Word12 error;           /* its code for the detailed status */
    unsigned frames;        /* in the last block read */
    unsigned conversion;    /* the converter's table, or 0 for none */
    bool before_load_point; /* a backward read stops in the gap that follows it */
    bool read_forward;      /* the direction of that read */
} Unit669;

typedef struct Tape669 {
    Device device;
    Transport units[TAPE_UNITS];
    Unit669 states[TAPE_UNITS];
    int connected;    /* a unit's number, or -1 */
    Word12 unwatched; /* a bit for each unit that the ready status leaves out */
    TapeConverter converter;
    Word12 function;
    bool transferring;
    unsigned done, count; /* words of the buffer moved, and to be moved at most */
    Word12 buffer[TRANSPORT_BLOCK_WORDS];
    TapBlock block;
} Tape669;

/* Only unit 0 exists until the caller says otherwise. */
void tape669_init(Tape669 *tape, bool real_time);

/* As transport_mount, on unit 0. */
void tape669_mount(Tape669 *tape, FILE *reel, bool ring);

static inline FILE *tape669_reel(const Tape669 *tape) {
    return tape->units[0].reel;
}

static inline bool tape669_written(const Tape669 *tape) {
    return tape->units[0].written;
}

#endif
