/* Central memory: 32 banks behind one address path that carries one address a cycle.
 * The path goes to a retried address first, then to the CPU, then to the PPs. Within a cycle the
 * CPU must therefore ask before a PP does. That order is unconfirmed.
 * Addresses here are absolute, and wrap around (unconfirmed). */
#ifndef CPU6600_MEMORY_H
#define CPU6600_MEMORY_H

#include "cpu6600/timing.h"
#include "cpu6600/types.h"

enum { MEMORY_WORDS = 0400000, MEMORY_BANKS = 32 };

typedef struct Memory {
    Cycle bank_free[MEMORY_BANKS]; /* when each bank can accept again */
    Cycle path_used;               /* the last cycle in which the CPU sent an address */
    Cycle pp_retry;                /* the cycle kept for the last PP address that was refused */
    Word18 last_address;           /* one less than the size, which is a power of two */
    Word words[MEMORY_WORDS];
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

static inline Word *memory_word(Memory *memory, Word18 address) {
    return &memory->words[memory_wrap(memory, address)];
}

static inline BankReply memory_offer(Memory *memory, Word18 address, Cycle now) {
    Cycle *free = &memory->bank_free[address % MEMORY_BANKS];
    if (*free > now) {
        return BANK_REFUSED;
    }
    *free = now + BANK_BUSY_TIME;
    return BANK_ACCEPTED;
}

static inline BankReply memory_request_cpu(Memory *memory, Word18 address, Cycle now) {
    if (memory->pp_retry == now) {
        return BANK_DISPLACED;
    }
    memory->path_used = now;
    return memory_offer(memory, address, now);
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

#endif
