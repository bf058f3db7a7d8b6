/* One peripheral processor, and the instructions that touch nothing outside it.
 *
 * Such an instruction, and a reading of the clock, takes its whole effect on its first trip round
 * the barrel, and the PP then sits out the rest of its time. One that needs a channel, central
 * memory or the CPU is only decoded here: it leaves the PP in a stage that barrel.c goes on from.
 */
#ifndef PPU_PP_H
#define PPU_PP_H

#include <stddef.h>

#include "cpu6600/types.h"

enum { PP_MEMORY_WORDS = 010000 };

/* In the d field of a channel instruction. */
enum { CLOCK_CHANNEL = 014, CHANNEL_NUMBER_MASK = 037, CHANNEL_NO_HANG = 040 };

typedef enum PpStage {
    PP_HALTED,  /* before the first deadstart */
    PP_RUNNING, /* at `next`, begins the instruction at P */

    PP_CHANNEL,     /* a one-word channel instruction or a channel jump */
    PP_INPUT,       /* IAM, between words */
    PP_OUTPUT,      /* OAM */
    PP_WRITE_ENTRY, /* CWD or CWM needs a place in the write pyramid */

    /* The stages from here on deal with the CPU or its memory. */
    PP_CPU,   /* EXN, MXN, MAN or RPN */
    PP_READ,  /* CRD or CRM sends an address */
    PP_WRITE, /* CWD or CWM does */
    PP_RETRY  /* the address was not accepted; `next` is the next try and need not be a turn */
} PpStage;

/* What a PP has done, for reports. */
typedef struct PpUse {
    uint64_t channel_words, central_words;
    Cycle waited;        /* on channels, in waits that are over */
    Cycle waiting_since; /* one more than the cycle in which the present wait began, or 0 */
    Cycle end;           /* if `ended`: when it first began a jump to itself, */
    uint64_t instructions_to_end; /* and how many instructions came before that one */
    bool ended;
} PpUse;

typedef struct Pp {
    Cycle next; /* the cycle in which it next does something */
    uint64_t instructions;
    PpUse use;
    Word18 a;
    Word12 p;       /* in a block transfer, the address of the next data word */
    Word12 first;   /* outside PP_RUNNING: the first word of the instruction in progress, */
    Word12 m;       /* its second, */
    Word12 address; /* and where it stands */
    Word12 count;   /* central words that CRM or CWM has yet to move */
    uint8_t stage;  /* a PpStage */
    uint8_t place;  /* in a pyramid, of the central word in progress */
    Word12 memory[PP_MEMORY_WORDS];
} Pp;

/* Operation codes that the barrel tells apart. */
enum {
    PP_EXN = 026,
    PP_RPN,
    PP_CRD = 060,
    PP_CRM,
    PP_CWD,
    PP_CWM,
    PP_AJM,
    PP_IJM,
    PP_FJM,
    PP_EJM,
    PP_IAN,
    PP_IAM,
    PP_OAN,
    PP_OAM,
    PP_ACN,
    PP_DCN,
    PP_FAN,
    PP_FNC
};

/* A central word passes through a pyramid one byte a trip. */
enum { BYTES_PER_WORD = 5, PYRAMID_TRIPS = 5, CENTRAL_WORD_TIME = PYRAMID_TRIPS * MAJOR_CYCLE };

/* For AJM, IJM, FJM and EJM. */
static inline bool pp_channel_jump_is_taken(unsigned opcode, bool active, bool full) {
    return (opcode <= PP_IJM ? active : full) != (opcode & 1);
}

/* Of a PP in the middle of a central transfer. */
static inline bool pp_reads_central(const Pp *pp) {
    return pp->first >> 6 == PP_CRD || pp->first >> 6 == PP_CRM;
}

/* The cycles before `now` that it has spent waiting on channels. */
static inline Cycle pp_waited(const Pp *pp, Cycle now) {
    return pp->use.waited + (pp->use.waiting_since ? now + 1 - pp->use.waiting_since : 0);
}

/* Executes an instruction, and the others that begin before `until`, up to one for the barrel.
 * `until` is at most a second away. */
void pp_run_some(Pp *pp, Cycle until);

/* Executes the instructions that begin before `until`, or up to one that leaves PP_RUNNING. */
static inline void pp_run(Pp *pp, Cycle until) {
    while (pp->stage == PP_RUNNING && pp->next < until) {
        pp_run_some(pp, until);
    }
}

/* Of a running PP: a cycle before which it will need nothing shared. That is the end of the delay
 * loop that it is in, or else `next`. */
Cycle pp_private_until(const Pp *pp);

/* Ends a block transfer: on one last trip, P is taken back from location 0. */
void pp_end_block(Pp *pp);

/* Writes the instruction at `address` as COMPASS, and returns its length in words. */
unsigned pp_format(Word12 first, Word12 second, Word12 address, char *text, size_t size);

#endif
