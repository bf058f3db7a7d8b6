/* Deadstart, the order of turns, and the channel instructions. */
#include "ppu/barrel.h"

#include <string.h>

static Cycle panel_function(Device *device, Word12 code, Cycle now) {
    (void)device, (void)code, (void)now;
    return CYCLE_NEVER;
}

/* Once it has been read, the panel leaves channel 0 to other uses. */
static void panel_moved(Device *device, unsigned count, Cycle now) {
    (void)count, (void)now;
    ((Panel *)device)->read = true;
}

static Block panel_next_block(Device *device, Cycle now) {
    Panel *panel = (Panel *)device;
    if (panel->read) {
        return (Block){0};
    }
    return (Block){BLOCK_INPUT, panel->words, 1 + PANEL_WORDS, .disconnects = true, .ready = now};
}

static const DeviceOps PANEL_OPS = {.name = "deadstart panel",
                                    .function = panel_function,
                                    .next_block = panel_next_block,
                                    .moved = panel_moved};

void barrel_init(Barrel *barrel) {
    barrel->retrying = NO_PP;
    barrel->panel.device.ops = &PANEL_OPS;
    for (unsigned n = 0; n < PP_COUNT; n++) {
        barrel->pps[n].next = CYCLE_NEVER;
    }
    for (unsigned n = 0; n < CHANNEL_COUNT; n++) {
        barrel->channels[n].due = CYCLE_NEVER;
    }
}

static void end_wait(Pp *pp, Cycle now) {
    pp->use.waited = pp_waited(pp, now);
    pp->use.waiting_since = 0;
}

static void leave_pyramid(Pyramid *pyramid, unsigned n) {
    for (unsigned place = 0; place < PYRAMID_PLACES; place++) {
        if (pyramid->holder[place] == n) {
            pyramid->free[place] = 0;
        }
    }
}

void barrel_start_pp(Barrel *barrel, unsigned n, Word12 p, Cycle now) {
    Pp *pp = &barrel->pps[n];
    pp->stage = PP_RUNNING;
    pp->p = p;
    end_wait(pp, now);
    pp->next = barrel_turn(n, now);
    pp->use.ended = false;
    leave_pyramid(&barrel->read_pyramid, n);
    leave_pyramid(&barrel->write_pyramid, n);
    if (barrel->retrying == (int)n) {
        barrel->retrying = NO_PP;
    }
}

void barrel_deadstart(Barrel *barrel, const Word12 switches[PANEL_WORDS], Cycle now) {
    for (unsigned n = 0; n < CHANNEL_COUNT; n++) {
        channel_reset(&barrel->channels[n], now);
    }
    memcpy(&barrel->panel.words[1], switches, PANEL_WORDS * sizeof *switches);
    barrel->panel.read = false;
    barrel->channels[0].partner = &barrel->panel.device;
    channel_activate(&barrel->channels[0], now);
    for (unsigned n = 0; n < PP_COUNT; n++) {
        Pp *pp = &barrel->pps[n];
        barrel_start_pp(barrel, n, 0, now);
        pp->stage = PP_INPUT;
        pp->first = (Word12)(PP_IAM << 6 | n);
        pp->m = pp->address = pp->memory[0] = 0;
        pp->a = PP_MEMORY_WORDS;
    }
}

/* A channel that does not exist, and the clock's, test inactive and empty. Adding 40 to prevent a
 * hang is an option that the early 6600 lacked; what it does is unconfirmed. */
static bool single_trip(Pp *pp, Channel *channel, Cycle now) {
    bool active = channel && channel->active;
    bool full = active && channel->full;
    bool no_hang = pp->first & CHANNEL_NO_HANG;
    unsigned opcode = pp->first >> 6;
    switch (opcode) {
    case PP_IAN:
        if (full) {
            pp->a = channel_take(channel, now);
            pp->use.channel_words++;
        } else if (!active && no_hang) {
            pp->a = 0;
        } else {
            return false;
        }
        return true;
    case PP_OAN:
        if (active && channel_can_fill(channel, now)) {
            channel_put(channel, pp->a & WORD12_MASK, now);
            pp->use.channel_words++;
            return true;
        }
        return !active && no_hang;
    case PP_ACN:
        if (channel && !active) {
            channel_activate(channel, now);
        }
        return !active || no_hang;
    case PP_DCN:
        if (active) {
            channel_deactivate(channel, now); /* unconfirmed: a word still in it is dropped */
        }
        return active || no_hang;
    case PP_FAN:
    case PP_FNC:
        if (channel && !active) {
            channel_function(channel, opcode == PP_FAN ? pp->a & WORD12_MASK : pp->m, now);
        }
        return !active || no_hang;
    default:
        if (pp_channel_jump_is_taken(opcode, active, full)) {
            pp->p = pp->m;
        }
        return true;
    }
}

/* One word of an IAM or OAM. Either ends early if the channel is inactive. */
static bool block_trip(Pp *pp, Channel *channel, Cycle now) {
    bool input = pp->stage == PP_INPUT;
    if (!channel || !channel->active) {
        if (input) {
            pp->memory[pp->p] = 0;
        }
        pp_end_block(pp);
        return true;
    }
    if (input ? !channel->full : !channel_can_fill(channel, now)) {
        return false;
    }
    if (input) {
        pp->memory[pp->p] = channel_take(channel, now);
    } else {
        channel_put(channel, pp->memory[pp->p], now);
    }
    pp->p = (pp->p + 1) & WORD12_MASK;
    pp->use.channel_words++;
    pp->a = (pp->a - 1) & WORD18_MASK; /* tested only now, so a count of 0 is the longest */
    if (pp->a == 0) {
        pp_end_block(pp);
    }
    return true;
}

bool barrel_channel_trip(Barrel *barrel, Pp *pp) {
    Cycle now = pp->next;
    pp->next += MAJOR_CYCLE;
    Channel *channel = barrel_channel(barrel, pp);
    if (channel) {
        channel_look(channel, now);
    }
    bool single = pp->stage == PP_CHANNEL;
    if (!(single ? single_trip(pp, channel, now) : block_trip(pp, channel, now))) {
        pp->use.waiting_since = pp->use.waiting_since ? pp->use.waiting_since : now + 1;
        return false;
    }
    end_wait(pp, now);
    if (single) {
        pp->stage = PP_RUNNING;
    }
    return true;
}

static BlockKind direction_of(const Pp *pp) {
    return pp->stage == PP_INPUT ? BLOCK_INPUT : BLOCK_OUTPUT;
}

unsigned barrel_channel_burst_length(Barrel *barrel, const Pp *pp) {
    const Channel *channel = barrel_channel(barrel, pp);
    if (!channel || pp->a == 0) {
        return 0;
    }
    /* Neither the instruction's last word nor a wrap round memory is included. */
    unsigned count = channel_burst_length(channel, direction_of(pp), pp->next);
    count = count < pp->a - 1 ? count : pp->a - 1;
    return count < WORD12_MASK - pp->p ? count : WORD12_MASK - pp->p;
}

void barrel_channel_burst(Barrel *barrel, Pp *pp, Cycle until) {
    Cycle trips = until > pp->next ? (until - pp->next + MAJOR_CYCLE - 1) / MAJOR_CYCLE : 0;
    unsigned count = barrel_channel_burst_length(barrel, pp);
    count = count < trips ? count : (unsigned)trips;
    if (count == 0) {
        return;
    }
    channel_burst(barrel_channel(barrel, pp), &pp->memory[pp->p], count, pp->next);
    pp->p += count;
    pp->a -= count;
    pp->use.channel_words += count;
    pp->next += (Cycle)count * MAJOR_CYCLE;
}

void barrel_cycle(Barrel *barrel, Cpu *cpu, Cycle now) {
    if (barrel->retrying != NO_PP && barrel->pps[barrel->retrying].next == now) {
        barrel_central_trip(barrel, &barrel->pps[barrel->retrying], cpu);
    }
    Pp *pp = &barrel->pps[now % PP_COUNT];
    if (pp->next == now && pp->stage == PP_RUNNING) {
        pp_run(pp, now + 1);
    }
    if (pp->next != now) {
        return;
    }
    if (pp_uses_channel(pp)) {
        barrel_channel_trip(barrel, pp);
    } else {
        barrel_central_trip(barrel, pp, cpu);
    }
}
