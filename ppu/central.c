/* The PP instructions that reach the CPU and, through the pyramids, central memory.
 * The PPs have one request outstanding at a time: while an address is being retried or an exchange
 * jump has not begun, any other PP that wants to make one waits a trip.
 * That rule is unconfirmed. */
#include "ppu/barrel.h"

/* The first free place, or PYRAMID_PLACES. */
static unsigned free_place(const Pyramid *pyramid, Cycle now) {
    unsigned place = 0;
    while (place < PYRAMID_PLACES && pyramid->free[place] > now) {
        place++;
    }
    return place;
}

static void hold_place(Barrel *barrel, const Pp *pp, Pyramid *pyramid, Cycle until) {
    pyramid->free[pp->place] = until;
    pyramid->holder[pp->place] = (uint64_t)(pp - barrel->pps);
}

static bool path_is_busy(const Barrel *barrel, const Cpu *cpu) {
    return barrel->retrying != NO_PP || cpu->exchange_asked;
}

/* The most significant byte has the lowest address. */
ALWAYS_INLINE void move_word(Word *word, Word12 bytes[BYTES_PER_WORD], bool reads) {
    if (reads) {
        Word value = *word;
        bytes[0] = (Word12)(value >> 48);
        bytes[1] = value >> 36 & WORD12_MASK;
        bytes[2] = value >> 24 & WORD12_MASK;
        bytes[3] = value >> 12 & WORD12_MASK;
        bytes[4] = value & WORD12_MASK;
    } else {
        *word = (Word)bytes[0] << 48 | (Word)bytes[1] << 36 | (Word)bytes[2] << 24 |
                (Word)bytes[3] << 12 | bytes[4];
    }
}

static void move_word_at(Pp *pp, Word *word, unsigned address, bool reads) {
    if (address + BYTES_PER_WORD <= PP_MEMORY_WORDS) {
        move_word(word, &pp->memory[address], reads);
        return;
    }
    Word12 bytes[BYTES_PER_WORD]; /* they wrap round the end of memory */
    for (unsigned n = 0; n < BYTES_PER_WORD; n++) {
        bytes[n] = pp->memory[(address + n) & WORD12_MASK];
    }
    move_word(word, bytes, reads);
    for (unsigned n = 0; n < BYTES_PER_WORD; n++) {
        pp->memory[(address + n) & WORD12_MASK] = bytes[n];
    }
}

static bool reads_central(const Pp *pp) {
    return pp->first >> 6 == PP_CRD || pp->first >> 6 == PP_CRM;
}

static Pyramid *pyramid_of(Barrel *barrel, const Pp *pp) {
    return reads_central(pp) ? &barrel->read_pyramid : &barrel->write_pyramid;
}

/* The bank has accepted. `turn` is the trip that counts as having sent the address. Unconfirmed:
 * that is the first of a read's trips through the pyramid, and the last of a write's. */
static void finish_word(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle turn) {
    bool reads = reads_central(pp);
    bool single = pp->first >> 6 == PP_CRD || pp->first >> 6 == PP_CWD;
    move_word_at(pp, memory_word(&cpu->memory, pp->a), single ? pp->first & 077 : pp->p, reads);
    pp->use.central_words++;
    pp->next = turn + (Cycle)(reads ? PYRAMID_TRIPS : 1) * MAJOR_CYCLE;
    hold_place(barrel, pp, pyramid_of(barrel, pp), pp->next);
    if (single) {
        pp->next += reads ? MAJOR_CYCLE : 0;
        pp->stage = PP_RUNNING;
        return;
    }
    pp->a = (pp->a + 1) & WORD18_MASK;
    pp->p = (pp->p + BYTES_PER_WORD) & WORD12_MASK;
    pp->stage = reads ? PP_READ : PP_WRITE_ENTRY;
    if (--pp->count == 0) {
        pp_end_block(pp);
    }
}

static void try_address(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle now) {
    BankReply reply = memory_request_pp(&cpu->memory, pp->a, now);
    if (reply != BANK_ACCEPTED) {
        barrel->retrying = (int)(pp - barrel->pps);
        pp->stage = PP_RETRY;
        pp->next = now + (reply == BANK_REFUSED ? BANK_RETRY_TIME : 1);
        return;
    }
    /* Unconfirmed: a delay costs nothing if memory is still done before the PP's next turn. */
    barrel->retrying = NO_PP;
    Cycle lost_trips = (now - barrel->first_try + LOAD_RETURN_TIME) / MAJOR_CYCLE;
    finish_word(barrel, pp, cpu, barrel->first_try + lost_trips * MAJOR_CYCLE);
}

static void cpu_trip(const Barrel *barrel, Pp *pp, Cpu *cpu) {
    if (pp->first >> 6 == PP_RPN) {
        pp->a = cpu->registers.p;
    } else if (path_is_busy(barrel, cpu)) {
        return;
    } else {
        unsigned variant = pp->first >> 3 & 7;
        cpu_request_exchange(cpu, variant <= EXCHANGE_MAN ? (ExchangeKind)variant : EXCHANGE_EXN,
                             pp->a);
    }
    pp->stage = PP_RUNNING;
}

void barrel_central_trip(Barrel *barrel, Pp *pp, Cpu *cpu) {
    Cycle now = pp->next;
    pp->next += MAJOR_CYCLE; /* unless it gets further, it tries again on its next turn */
    switch (pp->stage) {
    case PP_CPU:
        cpu_trip(barrel, pp, cpu);
        break;
    case PP_WRITE_ENTRY:
        pp->place = free_place(&barrel->write_pyramid, now);
        if (pp->place < PYRAMID_PLACES) {
            hold_place(barrel, pp, &barrel->write_pyramid, CYCLE_NEVER);
            pp->next = now + (Cycle)(PYRAMID_TRIPS - 1) * MAJOR_CYCLE;
            pp->stage = PP_WRITE;
        }
        break;
    case PP_READ:
    case PP_WRITE:
        if (pp->stage == PP_READ) {
            pp->place = free_place(&barrel->read_pyramid, now);
        }
        if (!path_is_busy(barrel, cpu) && pp->place < PYRAMID_PLACES) {
            barrel->first_try = now;
            try_address(barrel, pp, cpu, now);
        }
        break;
    default:
        try_address(barrel, pp, cpu, now);
        break;
    }
}

/* ---- Bursts ---- */

static unsigned least(Cycle a, unsigned b) {
    return a < b ? (unsigned)a : b;
}

bool barrel_begin_burst(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle until, CentralBurst *burst) {
    bool reads = pp->stage == PP_READ;
    Cycle time = pp->next + (reads ? 0 : CENTRAL_WORD_TIME - MAJOR_CYCLE);
    /* With the first place free, every word takes that one. A word may slip by one cycle. */
    if ((!reads && pp->stage != PP_WRITE_ENTRY) || time + 1 >= until || path_is_busy(barrel, cpu) ||
        pyramid_of(barrel, pp)->free[0] > pp->next) {
        return false;
    }
    unsigned count = least((until - time - 2) / CENTRAL_WORD_TIME + 1, pp->count - 1U);
    count = least((WORD12_MASK - pp->p) / BYTES_PER_WORD, count);
    *burst = (CentralBurst){&cpu->memory, &pp->memory[pp->p], pp->a, time, count, reads};
    return count > 0;
}

ALWAYS_INLINE void move_words(CentralBurst *burst, Cycle now, bool reads) {
    Memory *memory = burst->memory;
    CentralBurst b = *burst;
    for (; b.left > 0; b.left--) {
        Cycle sent = b.time + (memory->path_used == b.time);
        if (sent >= now || memory_offer(memory, b.address, sent) != BANK_ACCEPTED) {
            break;
        }
        move_word(memory_word(memory, b.address++), b.bytes, reads);
        b.bytes += BYTES_PER_WORD;
        b.time += CENTRAL_WORD_TIME;
    }
    burst->bytes = b.bytes;
    burst->address = b.address;
    burst->time = b.time;
    burst->left = b.left;
}

void barrel_continue_burst(CentralBurst *burst, Cycle now) {
    if (burst->reads) { /* each direction is compiled apart */
        move_words(burst, now, true);
    } else {
        move_words(burst, now, false);
    }
}

void barrel_end_burst(Barrel *barrel, Pp *pp, const CentralBurst *burst) {
    unsigned count = burst->address - pp->a;
    if (count > 0) {
        pp->a = burst->address & WORD18_MASK;
        pp->p += count * BYTES_PER_WORD;
        pp->count -= count;
        pp->use.central_words += count;
        pp->next += (Cycle)count * CENTRAL_WORD_TIME;
        pp->place = 0;
        hold_place(barrel, pp, pyramid_of(barrel, pp), pp->next);
    }
}
