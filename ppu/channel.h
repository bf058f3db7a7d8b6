/* A channel: a 12-bit register with an active flag and a full flag, and the devices on it.
 * The device's side is worked lazily. A PP calls channel_look before it reads the flags, and
 * whatever the device would have done by then is done at that moment. */
#ifndef PPU_CHANNEL_H
#define PPU_CHANNEL_H

#include "ppu/device.h"

typedef struct Channel {
    bool active, full;
    bool replying;  /* the partner has accepted a function, and deactivates at `due` */
    bool connected; /* the partner has been told of an activation */
    Word12 data;
    unsigned moved;    /* words of the block */
    Block block;       /* on loan from the partner */
    Cycle due;         /* before this, looking changes nothing */
    Cycle refill_time; /* a channel carries at most one word a microsecond */
    Device *devices;
    Device *partner; /* the device that accepted the last function */
} Channel;

void channel_attach(Channel *channel, Device *device);

/* Deadstart: resets the devices and leaves the channel active and empty. */
void channel_reset(Channel *channel, Cycle now);

void channel_catch_up(Channel *channel, Cycle now);

static inline void channel_look(Channel *channel, Cycle now) {
    if (now >= channel->due) {
        channel_catch_up(channel, now);
    }
}

/* These need an inactive channel. */
void channel_function(Channel *channel, Word12 code, Cycle now);
void channel_activate(Channel *channel, Cycle now);

/* These need an active one: in any state, full, and able to be filled. */
void channel_deactivate(Channel *channel, Cycle now);
Word12 channel_take(Channel *channel, Cycle now);
void channel_put(Channel *channel, Word12 word, Cycle now);

static inline bool channel_can_fill(const Channel *channel, Cycle now) {
    return !channel->full && now >= channel->refill_time;
}

/* How many words can move in that direction, one every microsecond from `now`, without a wait or a
 * call to the device. */
unsigned channel_burst_length(const Channel *channel, BlockKind direction, Cycle now);

/* Moves from one to that many words, with the effect of a look and a take or a put for each. */
void channel_burst(Channel *channel, Word12 *words, unsigned count, Cycle now);

#endif
