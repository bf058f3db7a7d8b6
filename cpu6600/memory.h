/* Central memory: 32 banks behind one address path that carries one address a cycle.
 * The path goes to a retried address first, then to the CPU, then to the PPs. Within a cycle the
 * CPU must therefore ask before a PP does. That order is unconfirmed.
 * Addresses here are absolute, and wrap around (unconfirmed). */
#ifndef CPU6600_MEMORY_H
#define CPU6600_MEMORY_H

#include "cpu6600/timing.h"
#include "cpu6600/types.h"

enum { MEMORY_WORDS = 0400000, MEMORY_BANKS = 32 };

/* The fast engine's note of the words that it has decoded (blocks.h). No part of the machine. */
typedef struct CodeWatch {
    bool written; /* one of them has been */
    uint8_t marks[MEMORY_WORDS];
} CodeWatch;

typedef struct Memory {
    Cycle bank_free[MEMORY_BANKS]; /* when each bank can accept again */
    Cycle path_used;               /* the last cycle in which the CPU sent an address */
    Cycle pp_retry;                /* the cycle kept for the last PP address that was refused */
    Word18 last_address;           /* one less than the size, which is a power of two */
    Word words[MEMORY_WORDS];
    CodeWatch code;
} Memory;

typedef enum BankReply {
    BANK_ACCEPTED,
    BANK_REFUSED,  /* the bank is busy: ask again after BANK_RETRY_TIME */
    BANK_DISPLACED /* another address has the path: ask again in the next cycle */
} BankReply;

static inline Word18 memory_size(const Memory *memory) {
    return memory->last_address + 1;
}

static inline Word18 memory_wrap(const Memory *memory, Word18 address) {
    return address & memory->last_address;
}

static inline Word memory_read(const Memory *memory, Word18 address) {
    return memory->words[memory_wrap(memory, address)];
}

static inline void memory_write(Memory *memory, Word18 address, Word word) {
    address = memory_wrap(memory, address);
    memory->words[address] = word;
    if (RARELY(memory->code.marks[address])) {
        memory->code.written = true;
    }
}

static inline BankReply memory_offer(Memory *memory, Word18 address, Cycle now) {
    Cycle *free = &memory->bank_free[address % MEMORY_BANKS];
    if (*free > now) {
        return BANK_REFUSED;
    }
    *free = now + BANK_BUSY_TIME;
    return BANK_ACCEPTED;
}

/* For a cycle that is not kept for a PP. */
static inline BankReply memory_send_cpu(Memory *memory, Word18 address, Cycle now) {
    memory->path_used = now;
    return memory_offer(memory, address, now);
}

static inline BankReply memory_request_cpu(Memory *memory, Word18 address, Cycle now) {
    return memory->pp_retry == now ? BANK_DISPLACED : memory_send_cpu(memory, address, now);
}

/* The PPs have one address outstanding at a time. */
static inline BankReply memory_request_pp(Memory *memory, Word18 address, Cycle now) {
    if (memory->path_used == now) {
        return BANK_DISPLACED;
    }
    BankReply reply = memory_offer(memory, address, now);
    if (reply == BANK_REFUSED) {
        memory->pp_retry = now + BANK_RETRY_TIME;
    }
    return reply;
}

/* A PP that only moves consecutive words while the fast engine runs the CPU. They do not wrap. */
typedef struct Companion Companion;
struct Companion {
    /* The CPU does nothing more before `now`. Moves what words it can before then, with those that
     * companion_send_plainly has sent, and returns the cycle until which the CPU may now run. */
    Cycle (*keep_up)(Companion *self, Cycle now);
    Word18 address, end; /* of the next word, and after the last */
    bool writes;
    unsigned period;   /* from one word to the next */
    Cycle time;        /* when the next address is to be sent */
    Cycle plain_until; /* a word that is due before this needs nothing but its bank */
};

/* The short way for the next word, which is due before `now`: takes its bank, and leaves the moving
 * for later. False, with nothing done, if there is more to it. */
static inline bool companion_send_plainly(Companion *pp, Memory *memory, Cycle now) {
    Cycle sent = pp->time + (memory->path_used == pp->time);
    if (RARELY(pp->time >= pp->plain_until || sent >= now ||
               memory_offer(memory, pp->address, sent) != BANK_ACCEPTED)) {
        return false;
    }
    pp->address++;
    pp->time += pp->period;
    return true;
}

#endif
