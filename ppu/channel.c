#include "ppu/channel.h"

#include <string.h>

void channel_attach(Channel *channel, Device *device) {
    Device **end = &channel->devices;
    while (*end) {
        end = &(*end)->next;
    }
    device->next = NULL;
    *end = device;
}

static bool has_data_block(const Channel *channel) {
    return channel->block.kind == BLOCK_INPUT || channel->block.kind == BLOCK_OUTPUT;
}

static Cycle next_word_time(const Channel *channel) {
    return channel->block.ready + (Cycle)channel->moved * channel->block.word_time;
}

/* Works out when the device next has something to do, if no PP does anything first. */
static void schedule(Channel *channel) {
    const Block *block = &channel->block;
    Cycle time = next_word_time(channel);
    if (block->kind == BLOCK_LATER || (has_data_block(channel) && block->count == 0) ||
        (block->kind == BLOCK_OUTPUT && channel->full)) {
        channel->due = time;
    } else if (block->kind == BLOCK_INPUT && !channel->full) {
        channel->due = time > channel->refill_time ? time : channel->refill_time;
    } else {
        channel->due = CYCLE_NEVER;
    }
}

static void borrow_block(Channel *channel, Cycle now) {
    channel->block = channel->partner->ops->next_block(channel->partner, now);
    channel->moved = 0;
}

static void return_block(Channel *channel, Cycle now) {
    if (has_data_block(channel) && channel->partner->ops->moved) {
        channel->partner->ops->moved(channel->partner, channel->moved, now);
    }
    channel->block = (Block){0};
    channel->moved = 0;
}

static void go_inactive(Channel *channel) {
    channel->active = channel->full = channel->replying = channel->connected = false;
    channel->due = CYCLE_NEVER;
}

static void finish_block(Channel *channel, Cycle now) {
    bool disconnects = channel->block.disconnects;
    return_block(channel, now);
    if (disconnects) {
        go_inactive(channel);
    } else {
        borrow_block(channel, now);
    }
}

void channel_catch_up(Channel *channel, Cycle now) {
    if (channel->replying) {
        go_inactive(channel);
        return;
    }
    if (channel->block.kind == BLOCK_LATER) {
        borrow_block(channel, now);
        schedule(channel);
        if (now < channel->due || channel->block.kind == BLOCK_LATER) {
            return;
        }
    }
    if (has_data_block(channel) && channel->block.count == 0) {
        finish_block(channel, now);
    } else if (channel->block.kind == BLOCK_INPUT) {
        channel->data = channel->block.words[channel->moved] & WORD12_MASK;
        channel->full = true;
        channel->refill_time = now + MAJOR_CYCLE;
    } else if (channel->block.kind == BLOCK_OUTPUT) {
        channel->block.words[channel->moved++] = channel->data;
        channel->full = false;
        if (channel->moved == channel->block.count) {
            finish_block(channel, now);
        }
    }
    schedule(channel);
}

void channel_reset(Channel *channel, Cycle now) {
    return_block(channel, now);
    for (Device *device = channel->devices; device; device = device->next) {
        if (device->ops->reset) {
            device->ops->reset(device, now);
        }
    }
    *channel = (Channel){.devices = channel->devices, .active = true, .due = CYCLE_NEVER};
}

void channel_function(Channel *channel, Word12 code, Cycle now) {
    channel->active = channel->full = true;
    channel->data = code;
    channel->due = CYCLE_NEVER;
    channel->partner = NULL;
    for (Device *device = channel->devices; device && !channel->partner; device = device->next) {
        channel->due = device->ops->function(device, code, now);
        if (channel->due != CYCLE_NEVER) {
            channel->partner = device;
            channel->replying = true;
        }
    }
}

void channel_activate(Channel *channel, Cycle now) {
    channel->active = true;
    Device *partner = channel->partner;
    if (partner) {
        channel->connected = true;
        if (partner->ops->activate) {
            partner->ops->activate(partner, now);
        }
        borrow_block(channel, now);
    }
    schedule(channel);
}

void channel_deactivate(Channel *channel, Cycle now) {
    return_block(channel, now);
    if (channel->connected && channel->partner->ops->disconnect) {
        channel->partner->ops->disconnect(channel->partner, now);
    }
    go_inactive(channel);
}

Word12 channel_take(Channel *channel, Cycle now) {
    Word12 word = channel->data;
    channel->full = false;
    if (channel->block.kind == BLOCK_INPUT && ++channel->moved >= channel->block.count) {
        channel->moved = channel->block.count;
        finish_block(channel, now);
    }
    if (!channel->replying) {
        schedule(channel);
    }
    return word;
}

void channel_put(Channel *channel, Word12 word, Cycle now) {
    channel->data = word;
    channel->full = true;
    channel->refill_time = now + MAJOR_CYCLE;
    if (!channel->replying) {
        schedule(channel);
        channel_look(channel, now);
    }
}

unsigned channel_burst_length(const Channel *channel, BlockKind direction, Cycle now) {
    const Block *block = &channel->block;
    if (block->kind != direction || block->word_time > MAJOR_CYCLE ||
        !channel_can_fill(channel, now) || now < next_word_time(channel) ||
        channel->moved >= block->count) {
        return 0;
    }
    return block->count - channel->moved - 1; /* the last word would call the device */
}

/* Four words at a time. */
static void copy_12_bits(Word12 *to, const Word12 *from, unsigned count) {
    unsigned n = 0;
    for (uint64_t four; n + 4 <= count; n += 4) {
        memcpy(&four, &from[n], sizeof four);
        four &= UINT64_C(0x0FFF0FFF0FFF0FFF);
        memcpy(&to[n], &four, sizeof four);
    }
    for (; n < count; n++) {
        to[n] = from[n] & WORD12_MASK;
    }
}

void channel_burst(Channel *channel, Word12 *words, unsigned count, Cycle now) {
    Word12 *lent = channel->block.words + channel->moved;
    if (channel->block.kind == BLOCK_INPUT) {
        copy_12_bits(words, lent, count);
    } else {
        memcpy(lent, words, count * sizeof *words);
    }
    channel->moved += count;
    channel->data = words[count - 1];
    channel->refill_time = now + (Cycle)count * MAJOR_CYCLE;
    schedule(channel);
}
