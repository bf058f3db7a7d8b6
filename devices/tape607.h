/* A 607 tape controller, straight on its channel, with up to eight seven-track drives. As in
 * DtCyber's images for it, two PP words make three bytes, so the image holds no parity. */
#ifndef DEVICES_TAPE607_H
#define DEVICES_TAPE607_H

#include "devices/transport.h"
#include "ppu/device.h"

typedef struct Tape607 {
    Device device;
    Transport units[TAPE_UNITS];
    Transport *unit;             /* the selected one */
    Word12 outcomes[TAPE_UNITS]; /* status bits that each unit's last motion set */
    Word12 function, status;
    unsigned done, count; /* words of the buffer moved, and to be moved at most */
    bool has_remainder;   /* a read stopped inside its block */
    Word12 buffer[TRANSPORT_BLOCK_WORDS];
    TapBlock block;
} Tape607;

/* The caller says which units exist. Unit 0 starts selected. */
void tape607_init(Tape607 *tape, bool real_time);

#endif
