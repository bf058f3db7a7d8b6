/* The fast engine's scheduler.
 *
 * Each PP runs ahead on its own until it needs something shared. It then takes a ticket, and the
 * tickets are served in the order of their cycles. All else is put off until it could be noticed:
 *
 *   - The CPU lags until a PP is about to deal with it or its memory.
 *   - So does a PP in the middle of a CRM or CWM, which is called a stream here. Its ticket is for
 *     a cycle at which it cannot yet have finished.
 *   - A PP in the middle of an IAM or OAM lags until another comes to its channel. Its ticket is
 *     for the first word that needs more than copying.
 *   - A PP that waits on a channel sleeps until another PP or the device changes that channel. */
#include "emu/machine/parts.h"

/* Orders the trips: by cycle, then a retried address before the PP whose turn it is. The low bits
 * are the PP's number. */
typedef uint64_t Ticket;
enum { TICKET_PP_MASK = 017, TICKET_IN_TURN = 020, TICKET_SHIFT = 5 };
#define NO_TICKET UINT64_MAX

/* A stream ends with this many words left, so that it stops well before its instruction does. */
enum { STREAM_MARGIN = 2 };

typedef unsigned PpSet;

#define EACH_PP(n, set)                                                                            \
    for (unsigned rest_ = (set), n; rest_ && ((n) = __builtin_ctz(rest_), true); rest_ &= rest_ - 1)

typedef struct Schedule {
    Machine *machine;
    Cycle until; /* the end of this grain, beyond which no PP may run ahead */
    Ticket tickets[PP_COUNT];
    PpSet awake; /* those that have a ticket */
    PpSet streams;
    PpSet sleepers[CHANNEL_NUMBER_MASK + 1]; /* by channel */
    Pp *copier[CHANNEL_NUMBER_MASK + 1];     /* the PP that lags on each channel, or NULL */
} Schedule;

static Ticket ticket_at(Cycle time, unsigned n) {
    return time << TICKET_SHIFT | TICKET_IN_TURN | n;
}

static Ticket next_trip(const Pp *pp, unsigned n) {
    return ticket_at(pp->next, n) ^ (pp->stage == PP_RETRY ? TICKET_IN_TURN : 0);
}

static Ticket earlier(Ticket a, Ticket b) {
    return a < b ? a : b;
}

static void give_ticket(Schedule *schedule, unsigned n, Ticket ticket) {
    schedule->tickets[n] = ticket;
    schedule->awake |= 1U << n;
}

static void run_ahead(Schedule *schedule, unsigned n) {
    Pp *pp = &schedule->machine->barrel.pps[n];
    if (pp->stage == PP_RUNNING) {
        pp_run(pp, schedule->until);
    }
    give_ticket(schedule, n, next_trip(pp, n));
}

/* ---- Central memory and the CPU ---- */

static inline void run_cpu(Machine *machine, Cycle until) {
    Cpu *cpu = &machine->cpu;
    if (machine->observer) {
        while (cpu->now < until && !cpu_is_stopped(cpu)) {
            machine_cpu_cycle(machine);
        }
    } else {
        memo_run(machine->memo, cpu, until);
    }
    if (cpu->now < until) {
        cpu_stay_stopped(cpu, until);
    }
}

static inline void central_trip(Machine *machine, Pp *pp) {
    if (pp->stage >= PP_CPU) {
        run_cpu(machine, pp->next + 1);
    }
    barrel_central_trip(&machine->barrel, pp, &machine->cpu);
}

/* Does the trips of one stream that come before `limit`, until which no other PP makes one. */
static void run_stream(Machine *machine, unsigned n, Ticket limit) {
    Pp *pp = &machine->barrel.pps[n];
    while (next_trip(pp, n) < limit) {
        central_trip(machine, pp);
        if (cpu_is_stopped(&machine->cpu)) {
            barrel_central_burst(&machine->barrel, pp, &machine->cpu, limit >> TICKET_SHIFT);
        }
    }
}

static void run_streams(Schedule *schedule, Ticket limit) {
    for (;;) {
        Ticket first = limit;
        Ticket second = limit;
        EACH_PP(n, schedule->streams) {
            Ticket ticket = next_trip(&schedule->machine->barrel.pps[n], n);
            second = earlier(second, ticket > first ? ticket : first);
            first = earlier(first, ticket);
        }
        if (first == limit) {
            return;
        }
        run_stream(schedule->machine, first & TICKET_PP_MASK, second);
    }
}

static void serve_central(Schedule *schedule, unsigned n, Ticket ticket) {
    Pp *pp = &schedule->machine->barrel.pps[n];
    run_streams(schedule, ticket);
    schedule->streams &= ~(1U << n);
    if (next_trip(pp, n) == ticket) { /* which a stream's need not be */
        central_trip(schedule->machine, pp);
    }
    bool in_block = pp->first >> 6 == PP_CRM || pp->first >> 6 == PP_CWM;
    if (in_block && pp->stage != PP_RUNNING && pp->count > STREAM_MARGIN) {
        Cycle least_time = (Cycle)(pp->count - STREAM_MARGIN) * CENTRAL_WORD_TIME;
        schedule->streams |= 1U << n;
        give_ticket(schedule, n, ticket_at(pp->next + least_time, n));
    } else {
        run_ahead(schedule, n);
    }
}

/* ---- Channels ---- */

/* The PP could not go on in this trip. Left alone, the channel next changes when the device is
 * due or when it may be filled again. */
static void sleep_on_channel(Schedule *schedule, unsigned n, unsigned number, Cycle now) {
    Cycle change = CYCLE_NEVER;
    if (number < CHANNEL_COUNT) {
        const Channel *channel = &schedule->machine->barrel.channels[number];
        change = channel->refill_time > now ? now : channel->due;
    }
    schedule->sleepers[number] |= 1U << n;
    schedule->awake &= ~(1U << n);
    if (change < NO_TICKET >> (TICKET_SHIFT + 1)) {
        give_ticket(schedule, n, ticket_at(barrel_turn(n, change > now ? change : now + 1), n));
    }
}

static void finish_copying(Schedule *schedule, unsigned number, Cycle until) {
    Barrel *barrel = &schedule->machine->barrel;
    Pp *pp = schedule->copier[number];
    if (pp) {
        barrel_channel_burst(barrel, pp, until);
        schedule->copier[number] = NULL;
        run_ahead(schedule, (unsigned)(pp - barrel->pps));
    }
}

/* All that a sleeper depends on, in one number. */
static uint64_t channel_signature(const Channel *channel) {
    return channel ? channel->due << 2 | (unsigned)channel->active << 1 | channel->full : 0;
}

static void serve_channel(Schedule *schedule, unsigned n, Cycle now) {
    Barrel *barrel = &schedule->machine->barrel;
    Pp *pp = &barrel->pps[n];
    unsigned number = pp->first & CHANNEL_NUMBER_MASK;
    finish_copying(schedule, number, now);
    PpSet sleepers = schedule->sleepers[number] &= ~(1U << n);
    const Channel *channel = barrel_channel(barrel, pp);
    uint64_t before = channel_signature(channel);
    pp->next = now;
    if (!barrel_channel_trip(barrel, pp)) {
        sleep_on_channel(schedule, n, number, now);
        return;
    }
    if (sleepers && channel_signature(channel) != before) {
        EACH_PP(sleeper, sleepers) {
            give_ticket(schedule, sleeper, ticket_at(barrel_turn(sleeper, now + 1), sleeper));
        }
    }
    bool copies = !sleepers && pp->stage != PP_RUNNING;
    unsigned words = copies ? barrel_channel_burst_length(barrel, pp) : 0;
    if (words > 0) {
        schedule->copier[number] = pp;
        give_ticket(schedule, n, ticket_at(pp->next + (Cycle)words * MAJOR_CYCLE, n));
    } else {
        run_ahead(schedule, n);
    }
}

/* ---- The run ---- */

static void run_grain(Schedule *schedule) {
    const Ticket end = schedule->until << TICKET_SHIFT;
    for (;;) {
        Ticket first = end;
        EACH_PP(n, schedule->awake) {
            first = earlier(first, schedule->tickets[n]);
        }
        if (first == end) {
            return;
        }
        unsigned n = first & TICKET_PP_MASK;
        const Pp *pp = &schedule->machine->barrel.pps[n];
        if (pp->stage == PP_RUNNING) {
            run_ahead(schedule, n);
        } else if (pp_uses_channel(pp)) {
            serve_channel(schedule, n, first >> TICKET_SHIFT);
        } else {
            serve_central(schedule, n, first);
        }
    }
}

/* Brings all that lags up to the end of the grain. */
static void catch_up(Schedule *schedule) {
    Barrel *barrel = &schedule->machine->barrel;
    run_streams(schedule, schedule->until << TICKET_SHIFT);
    run_cpu(schedule->machine, schedule->until);
    for (unsigned number = 0; number < CHANNEL_COUNT; number++) {
        finish_copying(schedule, number, schedule->until);
    }
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (barrel->pps[n].next < schedule->until) {
            barrel->pps[n].next = barrel_turn(n, schedule->until); /* it slept through its turns */
        }
    }
}

void machine_run_fast(Machine *machine, Cycle until) {
    Schedule schedule = {.machine = machine, .until = machine_now(machine)};
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (machine->barrel.pps[n].stage != PP_HALTED) {
            run_ahead(&schedule, n);
        }
    }
    do {
        schedule.until = grain_end(schedule.until, until);
        run_grain(&schedule);
    } while (schedule.until < until && !machine->stop_requested);
    catch_up(&schedule);
}
