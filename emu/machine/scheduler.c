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
 *   - A PP in a delay loop lags until the loop is about to end.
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
    Cycle until;                /* the end of this grain, beyond which no PP may run ahead */
    Ticket queue[1 + PP_COUNT]; /* NO_TICKET, then the tickets from the latest to the earliest */
    unsigned queue_length;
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

/* The PP must not have one. The new ticket is seldom far from the front. */
static inline void give_ticket(Schedule *schedule, Ticket ticket) {
    Ticket *place = &schedule->queue[schedule->queue_length++];
    for (; place[-1] < ticket; place--) {
        place[0] = place[-1];
    }
    *place = ticket;
}

static void take_ticket_back(Schedule *schedule, unsigned n) {
    unsigned kept = 1;
    for (unsigned place = 1; place < schedule->queue_length; place++) {
        Ticket ticket = schedule->queue[kept] = schedule->queue[place];
        kept += (ticket & TICKET_PP_MASK) != n;
    }
    schedule->queue_length = kept;
}

/* This and the functions that serve a PP return its next ticket, or NO_TICKET. */
static inline Ticket run_ahead(const Schedule *schedule, Pp *pp, unsigned n) {
    pp_run(pp, schedule->until);
    return pp->stage == PP_RUNNING ? ticket_at(pp_private_until(pp), n) : next_trip(pp, n);
}

/* ---- Central memory and the CPU ---- */

static void run_cpu(Machine *machine, Cycle until) {
    Cpu *cpu = &machine->cpu;
    if (machine->observer) {
        while (cpu->now < until && !cpu_is_stopped(cpu)) {
            machine_cpu_cycle(machine);
        }
    } else if (!cpu_is_stopped(cpu)) {
        fast_cpu_run(machine->fast_cpu, until, NULL);
    }
    if (cpu->now < until) {
        cpu_stay_stopped(cpu, until);
    }
}

static inline void central_trip(Machine *machine, Pp *pp) {
    if (pp->stage >= PP_CPU) {
        run_cpu(machine, pp->next + 1);
    }
    if (pp->stage == PP_CPU) {
        fast_cpu_show_p(machine->fast_cpu);
    } else if (pp->stage > PP_CPU) {
        fast_cpu_share(machine->fast_cpu, pp->a, !pp_reads_central(pp));
    }
    barrel_central_trip(&machine->barrel, pp, &machine->cpu);
}

/* The CPU calls on the burst for each word, so that it need not return. */
static void run_burst(Machine *machine, CentralBurst *burst) {
    if (!cpu_is_stopped(&machine->cpu)) {
        fast_cpu_run(machine->fast_cpu, burst->words.time + 1, &burst->words);
    }
    if (cpu_is_stopped(&machine->cpu)) {
        burst->words.keep_up(&burst->words, CYCLE_NEVER);
    }
}

/* Does the trips of one stream that come before `limit`, until which no other PP makes one. */
static void run_stream(Machine *machine, unsigned n, Ticket limit) {
    Barrel *barrel = &machine->barrel;
    Pp *pp = &barrel->pps[n];
    while (pp->stage != PP_RUNNING && next_trip(pp, n) < limit) {
        CentralBurst burst;
        if (!machine->observer &&
            barrel_begin_burst(barrel, pp, &machine->cpu, limit >> TICKET_SHIFT, &burst)) {
            run_burst(machine, &burst);
            barrel_end_burst(barrel, pp, &burst);
        }
        if (pp->stage != PP_RUNNING && next_trip(pp, n) < limit) {
            central_trip(machine, pp);
        }
    }
}

static void run_streams(Schedule *schedule, PpSet streams, Ticket limit) {
    for (;;) {
        Ticket first = limit;
        Ticket second = limit;
        EACH_PP(n, streams) {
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

static Ticket serve_central(Schedule *schedule, unsigned n, Ticket ticket) {
    Pp *pp = &schedule->machine->barrel.pps[n];
    bool in_block = pp->first >> 6 == PP_CRM || pp->first >> 6 == PP_CWM;
    schedule->streams &= ~(1U << n);
    if (in_block && !schedule->streams) { /* it has memory to itself until the next ticket */
        Ticket next = schedule->queue[schedule->queue_length - 1];
        run_stream(schedule->machine, n, earlier(next, schedule->until << TICKET_SHIFT));
    } else {
        if (schedule->streams) {
            run_streams(schedule, schedule->streams | (unsigned)in_block << n, ticket);
        }
        if (next_trip(pp, n) == ticket) { /* which a stream's need not be */
            central_trip(schedule->machine, pp);
        }
    }
    if (in_block && pp->stage != PP_RUNNING && pp->count > STREAM_MARGIN) {
        Cycle least_time = (Cycle)(pp->count - STREAM_MARGIN) * CENTRAL_WORD_TIME;
        schedule->streams |= 1U << n;
        return ticket_at(pp->next + least_time, n);
    }
    return run_ahead(schedule, pp, n);
}

/* ---- Channels ---- */

/* The PP could not go on in this trip. Left alone, the channel next changes when the device is
 * due or when it may be filled again. */
static Ticket sleep_on_channel(Schedule *schedule, unsigned n, unsigned number, Cycle now) {
    Cycle change = CYCLE_NEVER;
    if (number < CHANNEL_COUNT) {
        const Channel *channel = &schedule->machine->barrel.channels[number];
        change = channel->refill_time > now ? now : channel->due;
    }
    schedule->sleepers[number] |= 1U << n;
    if (change >= NO_TICKET >> (TICKET_SHIFT + 1)) {
        return NO_TICKET;
    }
    return ticket_at(barrel_turn(n, change > now ? change : now + 1), n);
}

/* Brings the PP that lags on the channel up to `until`, when PP n comes to the channel. */
static void finish_copying(Schedule *schedule, unsigned number, Cycle until, unsigned n) {
    Barrel *barrel = &schedule->machine->barrel;
    Pp *pp = schedule->copier[number];
    unsigned copier = (unsigned)(pp - barrel->pps);
    barrel_channel_burst(barrel, pp, until);
    schedule->copier[number] = NULL;
    if (copier != n) {
        take_ticket_back(schedule, copier);
        give_ticket(schedule, next_trip(pp, copier));
    }
}

/* All that a sleeper depends on, in one number. */
static uint64_t channel_signature(const Channel *channel) {
    return channel ? channel->due << 2 | (unsigned)channel->active << 1 | channel->full : 0;
}

static Ticket serve_channel(Schedule *schedule, unsigned n, Cycle now) {
    Barrel *barrel = &schedule->machine->barrel;
    Pp *pp = &barrel->pps[n];
    unsigned number = pp->first & CHANNEL_NUMBER_MASK;
    if (schedule->copier[number]) {
        finish_copying(schedule, number, now, n);
    }
    PpSet sleepers = schedule->sleepers[number] &= ~(1U << n);
    const Channel *channel = barrel_channel(barrel, pp);
    uint64_t before = channel_signature(channel);
    pp->next = now;
    if (!barrel_channel_trip(barrel, pp)) {
        return sleep_on_channel(schedule, n, number, now);
    }
    if (sleepers && channel_signature(channel) != before) {
        EACH_PP(sleeper, sleepers) {
            take_ticket_back(schedule, sleeper);
            give_ticket(schedule, ticket_at(barrel_turn(sleeper, now + 1), sleeper));
        }
    }
    bool copies = !sleepers && pp->stage != PP_RUNNING;
    unsigned words = copies ? barrel_channel_burst_length(barrel, pp) : 0;
    if (words > 0) {
        schedule->copier[number] = pp;
        return ticket_at(pp->next + (Cycle)words * MAJOR_CYCLE, n);
    }
    return run_ahead(schedule, pp, n);
}

/* ---- The run ---- */

static void run_grain(Schedule *schedule) {
    const Ticket end = schedule->until << TICKET_SHIFT;
    while (schedule->queue[schedule->queue_length - 1] < end) {
        Ticket ticket = schedule->queue[--schedule->queue_length];
        unsigned n = ticket & TICKET_PP_MASK;
        Pp *pp = &schedule->machine->barrel.pps[n];
        do { /* a PP often stays first, and then need not queue */
            if (pp_uses_channel(pp)) {
                ticket = serve_channel(schedule, n, ticket >> TICKET_SHIFT);
            } else if (pp->stage == PP_RUNNING) {
                ticket = run_ahead(schedule, pp, n);
            } else {
                ticket = serve_central(schedule, n, ticket);
            }
        } while (ticket < earlier(end, schedule->queue[schedule->queue_length - 1]));
        if (ticket != NO_TICKET) {
            give_ticket(schedule, ticket);
        }
    }
}

/* Brings all that lags up to the end of the grain. */
static void catch_up(Schedule *schedule) {
    Barrel *barrel = &schedule->machine->barrel;
    run_streams(schedule, schedule->streams, schedule->until << TICKET_SHIFT);
    run_cpu(schedule->machine, schedule->until);
    for (unsigned number = 0; number < CHANNEL_COUNT; number++) {
        if (schedule->copier[number]) {
            barrel_channel_burst(barrel, schedule->copier[number], schedule->until);
        }
    }
    for (unsigned n = 0; n < PP_COUNT; n++) {
        pp_run(&barrel->pps[n], schedule->until);
        if (barrel->pps[n].next < schedule->until) {
            barrel->pps[n].next = barrel_turn(n, schedule->until); /* it slept through its turns */
        }
    }
}

void machine_run_fast(Machine *machine, Cycle until) {
    Schedule schedule = {
        .machine = machine, .until = machine_now(machine), .queue = {NO_TICKET}, .queue_length = 1};
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (machine->barrel.pps[n].stage != PP_HALTED) {
            give_ticket(&schedule, run_ahead(&schedule, &machine->barrel.pps[n], n));
        }
    }
    do {
        schedule.until = grain_end(schedule.until, until);
        run_grain(&schedule);
    } while (schedule.until < until && !machine->stop_requested);
    catch_up(&schedule);
}
