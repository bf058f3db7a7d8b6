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
ALWAYS_INLINE void move_word(Word12 *memory, Word *word, unsigned address, bool reads) {
    Word12 *const bytes[BYTES_PER_WORD] = {&memory[address], &memory[(address + 1) & WORD12_MASK],
                                           &memory[(address + 2) & WORD12_MASK],
                                           &memory[(address + 3) & WORD12_MASK],
                                           &memory[(address + 4) & WORD12_MASK]};
    if (reads) {
        Word value = *word;
        *bytes[0] = (Word12)(value >> 48);
        *bytes[1] = value >> 36 & WORD12_MASK;
        *bytes[2] = value >> 24 & WORD12_MASK;
        *bytes[3] = value >> 12 & WORD12_MASK;
        *bytes[4] = value & WORD12_MASK;
    } else {
        *word = (Word)*bytes[0] << 48 | (Word)*bytes[1] << 36 | (Word)*bytes[2] << 24 |
                (Word)*bytes[3] << 12 | *bytes[4];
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
    move_word(pp->memory, memory_word(&cpu->memory, pp->a), single ? pp->first & 077 : pp->p,
              reads);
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

/* Moves up to `most` words, whose addresses are sent from `time` on. Returns how many. */
ALWAYS_INLINE unsigned move_words(Pp *pp, Memory *memory, Cycle time, unsigned most, bool reads) {
    Word18 address = pp->a;
    unsigned p = pp->p;
    unsigned count = 0;
    for (; count < most && memory_offer(memory, address, time) == BANK_ACCEPTED; count++) {
        move_word(pp->memory, memory_word(memory, address++), p, reads);
        p = (p + BYTES_PER_WORD) & WORD12_MASK;
        time += CENTRAL_WORD_TIME;
    }
    pp->a = address & WORD18_MASK;
    pp->p = (Word12)p;
    return count;
}

void barrel_central_burst(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle until) {
    bool reads = pp->stage == PP_READ;
    Pyramid *pyramid = pyramid_of(barrel, pp);
    /* With the first place free, every word takes that one. */
    if ((!reads && pp->stage != PP_WRITE_ENTRY) || path_is_busy(barrel, cpu) ||
        pyramid->free[0] > pp->next || until < pp->next + CENTRAL_WORD_TIME) {
        return;
    }
    Cycle time = pp->next + (reads ? 0 : CENTRAL_WORD_TIME - MAJOR_CYCLE);
    Cycle fit = (until - pp->next) / CENTRAL_WORD_TIME;
    unsigned most = fit < pp->count - 1U ? (unsigned)fit : pp->count - 1U;
    unsigned count = reads ? move_words(pp, &cpu->memory, time, most, true)
                           : move_words(pp, &cpu->memory, time, most, false);
    if (count > 0) {
        pp->count -= count;
        pp->use.central_words += count;
        pp->next += (Cycle)count * CENTRAL_WORD_TIME;
        pp->place = 0;
        hold_place(barrel, pp, pyramid, pp->next);
    }
}
