/* Works a device through its function codes, as a PP would. */
#ifndef TESTS_DEVICES_DRIVER_H
#define TESTS_DEVICES_DRIVER_H

#include "devices/mechanism.h"
#include "tests/support/unit.h"

typedef struct Channel {
    Device *device;
    Cycle now;
    bool disconnected; /* by the device, in the last transfer */
} Channel;

static inline bool function(Channel *channel, Word12 code) {
    Cycle reply = channel->device->ops->function(channel->device, code, channel->now);
    channel->now = reply == CYCLE_NEVER ? channel->now : reply + 2 * (Cycle)MAJOR_CYCLE;
    return reply != CYCLE_NEVER;
}

/* Function, activate, move up to `count` words, disconnect. Returns the number moved. */
static inline unsigned transfer(Channel *channel, Word12 code, BlockKind kind, Word12 *words,
                                unsigned count) {
    const DeviceOps *ops = channel->device->ops;
    assert_true(function(channel, code));
    unsigned done = 0;
    channel->disconnected = false;
    while (done < count && !channel->disconnected) {
        Block block = ops->next_block(channel->device, channel->now);
        if (block.kind != kind) {
            break;
        }
        unsigned part = block.count < count - done ? block.count : count - done;
        memcpy(kind == BLOCK_INPUT ? words + done : block.words,
               kind == BLOCK_INPUT ? block.words : words + done, part * sizeof *words);
        channel->now =
            later_of(channel->now, block.ready) + part * later_of(block.word_time, MAJOR_CYCLE);
        ops->moved(channel->device, part, channel->now);
        done += part;
        channel->disconnected = block.disconnects && part == block.count;
    }
    if (!channel->disconnected && ops->disconnect) {
        ops->disconnect(channel->device, channel->now);
    }
    return done;
}

static inline Word12 status(Channel *channel, Word12 code) {
    Word12 word = 07777;
    assert_int_equal(transfer(channel, code, BLOCK_INPUT, &word, 1), 1);
    return word;
}

static inline void await_status(Channel *channel, Word12 code, Word12 mask, Word12 wanted) {
    while ((status(channel, code) & mask) != wanted) {
        channel->now += 500;
    }
}

static inline void assert_milliseconds(Cycle cycles, Cycle low, Cycle high) {
    assert_in_range(cycles, low * CYCLES_PER_MILLISECOND, high * CYCLES_PER_MILLISECOND);
}

#endif
