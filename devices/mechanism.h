/* What the devices share: one-word replies, and the beat of a mechanism. */
#ifndef DEVICES_MECHANISM_H
#define DEVICES_MECHANISM_H

#include "ppu/device.h"

enum { CYCLES_PER_MILLISECOND = 10000 };

static inline Cycle later_of(Cycle a, Cycle b) {
    return a > b ? a : b;
}

/* When a mechanism that was ready at `last` and is used `now` is ready again. Its buffer lets a
 * driver be up to half a period late without losing the rated speed. */
static inline Cycle next_beat(Cycle last, Cycle now, Cycle period) {
    return (now <= last + period / 2 && last != 0 ? last : now) + period;
}

/* The first cycle from `from` on at which a disk has turned to this angle, in cycles. */
static inline Cycle next_at_angle(Cycle from, Cycle angle, Cycle revolution) {
    return from + (angle + revolution - from % revolution) % revolution;
}

static inline Block input_block(Word12 *words, unsigned count, bool disconnects) {
    return (Block){.kind = BLOCK_INPUT, .words = words, .count = count, .disconnects = disconnects};
}

static inline Block output_block(Word12 *words, unsigned count) {
    return (Block){.kind = BLOCK_OUTPUT, .words = words, .count = count};
}

#endif
