/* The ten PPs and what they share: channels, the clock, the pyramids and the deadstart panel.
 * PP n has its turn in the cycles that end in n. In any cycle the CPU goes first, then a PP
 * address that is being retried, then the PP whose turn it is. */
#ifndef PPU_BARREL_H
#define PPU_BARREL_H

#include "cpu6600/cpu.h"
#include "ppu/channel.h"
#include "ppu/pp.h"

enum {
    PP_COUNT = 10,
    CHANNEL_COUNT = 12,
    PANEL_WORDS = 12,
    PYRAMID_PLACES = 5, /* transfers that nest in each; unconfirmed, since it may be four */
    NO_PP = -1
};

typedef struct Panel {
    Device device;
    Word12 words[1 + PANEL_WORDS]; /* a zero goes before the switches */
    bool read;
} Panel;

typedef struct Pyramid {
    Cycle free[PYRAMID_PLACES];      /* when each place is given up */
    uint64_t holder[PYRAMID_PLACES]; /* the PP that last took it */
} Pyramid;

typedef struct Barrel {
    Pyramid read_pyramid, write_pyramid;
    Cycle first_try; /* of the address being retried */
    int retrying;    /* whose address that is, or NO_PP */
    Channel channels[CHANNEL_COUNT];
    Panel panel;
    Pp pps[PP_COUNT];
} Barrel;

/* Prepares a zeroed Barrel. The PPs are halted. */
void barrel_init(Barrel *barrel);

/* Puts PP n in the middle of an IAM on channel n, and the panel on channel 0. */
void barrel_deadstart(Barrel *barrel, const Word12 switches[PANEL_WORDS], Cycle now);

/* Abandons what PP n is doing, and makes it begin at `p` on its next turn. */
void barrel_start_pp(Barrel *barrel, unsigned n, Word12 p, Cycle now);

/* The reference engine: runs one cycle, after the CPU has. */
void barrel_cycle(Barrel *barrel, Cpu *cpu, Cycle now);

/* The first turn of PP n at or after `time`. */
static inline Cycle barrel_turn(unsigned n, Cycle time) {
    return time + (n + MAJOR_CYCLE - time % MAJOR_CYCLE) % MAJOR_CYCLE;
}

/* The channel that the instruction in progress names, or NULL if there is none of that number. */
static inline Channel *barrel_channel(Barrel *barrel, const Pp *pp) {
    unsigned number = pp->first & CHANNEL_NUMBER_MASK;
    return number < CHANNEL_COUNT ? &barrel->channels[number] : NULL;
}

/* Each does one trip, in cycle `pp->next`, of an instruction that pp_run has left unfinished.
 * The first is for the channel stages, and returns false if the PP has to wait. */
bool barrel_channel_trip(Barrel *barrel, Pp *pp);
void barrel_central_trip(Barrel *barrel, Pp *pp, Cpu *cpu);

/* How many of the next trips of an IAM or OAM will only copy a word, if no other PP comes to the
 * channel; and the doing of those that come before `until`. */
unsigned barrel_channel_burst_length(Barrel *barrel, const Pp *pp);
void barrel_channel_burst(Barrel *barrel, Pp *pp, Cycle until);

/* Words of a CRM or CWM that are moved without the trips being made one by one. */
typedef struct CentralBurst {
    Companion words;
    Memory *memory;
    Word18 moved;    /* the address of the first word that has not been moved, */
    Word12 *bytes;   /* and its place in the PP */
    Cycle first_try; /* of that word's address */
    Cycle until;     /* no address is sent at or after this */
} CentralBurst;

/* Plans to move words before `until`. No other PP may use memory before then.
 * False if there are none to move. The companion's `keep_up` then moves them. */
bool barrel_begin_burst(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle until, CentralBurst *burst);

/* Brings the PP up to date with the words that were moved. */
void barrel_end_burst(Barrel *barrel, Pp *pp, const CentralBurst *burst);

static inline bool pp_uses_channel(const Pp *pp) {
    return pp->stage >= PP_CHANNEL && pp->stage <= PP_OUTPUT;
}

#endif
