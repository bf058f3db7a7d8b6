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
ALWAYS_INLINE void move_word(Memory *memory, Word18 address, Word12 bytes[BYTES_PER_WORD],
                             bool reads) {
    if (reads) {
        Word value = memory_read(memory, address);
        bytes[0] = (Word12)(value >> 48);
        bytes[1] = value >> 36 & WORD12_MASK;
        bytes[2] = value >> 24 & WORD12_MASK;
        bytes[3] = value >> 12 & WORD12_MASK;
        bytes[4] = value & WORD12_MASK;
    } else {
        memory_write(memory, address,
                     (Word)bytes[0] << 48 | (Word)bytes[1] << 36 | (Word)bytes[2] << 24 |
                         (Word)bytes[3] << 12 | bytes[4]);
    }
}

/* Between the central address in A and that place in the PP. */
static void move_word_at(Pp *pp, Memory *memory, unsigned address, bool reads) {
    if (address + BYTES_PER_WORD <= PP_MEMORY_WORDS) {
        move_word(memory, pp->a, &pp->memory[address], reads);
        return;
    }
    Word12 bytes[BYTES_PER_WORD]; /* they wrap round the end of memory */
    for (unsigned n = 0; n < BYTES_PER_WORD; n++) {
        bytes[n] = pp->memory[(address + n) & WORD12_MASK];
    }
    move_word(memory, pp->a, bytes, reads);
    for (unsigned n = 0; n < BYTES_PER_WORD; n++) {
        pp->memory[(address + n) & WORD12_MASK] = bytes[n];
    }
}

static Pyramid *pyramid_of(Barrel *barrel, const Pp *pp) {
    return pp_reads_central(pp) ? &barrel->read_pyramid : &barrel->write_pyramid;
}

/* The bank has accepted. `turn` is the trip that counts as having sent the address. Unconfirmed:
 * that is the first of a read's trips through the pyramid, and the last of a write's. */
static void finish_word(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle turn) {
    bool reads = pp_reads_central(pp);
    bool single = pp->first >> 6 == PP_CRD || pp->first >> 6 == PP_CWD;
    move_word_at(pp, &cpu->memory, single ? pp->first & 077 : pp->p, reads);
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

static Cycle retry_time(BankReply reply, Cycle now) {
    return now + (reply == BANK_REFUSED ? BANK_RETRY_TIME : 1);
}

/* The trip that counts as having sent an address that is accepted now. Unconfirmed: a delay costs
 * nothing if memory is still done before the PP's next turn. */
static Cycle sending_turn(Cycle first_try, Cycle now) {
    Cycle lost_trips = (now - first_try + LOAD_RETURN_TIME) / MAJOR_CYCLE;
    return first_try + lost_trips * MAJOR_CYCLE;
}

static void await_retry(Barrel *barrel, Pp *pp, Cycle time) {
    barrel->retrying = (int)(pp - barrel->pps);
    pp->stage = PP_RETRY;
    pp->next = time;
}

static void try_address(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle now) {
    BankReply reply = memory_request_pp(&cpu->memory, pp->a, now);
    if (reply != BANK_ACCEPTED) {
        await_retry(barrel, pp, retry_time(reply, now));
        return;
    }
    barrel->retrying = NO_PP;
    finish_word(barrel, pp, cpu, sending_turn(barrel->first_try, now));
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

static unsigned least(unsigned a, unsigned b) {
    return a < b ? a : b;
}

/* From a word's first trip to the one that sends its address. */
static Cycle lead_time(bool writes) {
    return writes ? CENTRAL_WORD_TIME - MAJOR_CYCLE : 0;
}

/* Moves the words whose addresses have been accepted. */
ALWAYS_INLINE void move_accepted(CentralBurst *burst, bool reads) {
    Word12 *bytes = burst->bytes;
    for (Word18 address = burst->moved; address != burst->words.address; address++) {
        move_word(burst->memory, address, bytes, reads);
        bytes += BYTES_PER_WORD;
    }
    burst->bytes = bytes;
    burst->moved = burst->words.address;
}

/* A plain word is not being retried, and is followed by another within the burst. */
static void find_plain_words(CentralBurst *burst) {
    Companion *words = &burst->words;
    Cycle others = (Cycle)(words->end - words->address - 1) * CENTRAL_WORD_TIME;
    Cycle last = words->time + others < burst->until ? words->time + others : burst->until - 1;
    bool has_any = words->time == burst->first_try && last >= words->time + CENTRAL_WORD_TIME;
    words->plain_until = has_any ? last - CENTRAL_WORD_TIME + 1 : 0;
}

ALWAYS_INLINE Cycle keep_up(CentralBurst *burst, Cycle now, bool reads) {
    Companion *words = &burst->words;
    while (words->time < now && companion_send_plainly(words, burst->memory, now)) {
    }
    if (words->address != burst->moved) {
        burst->first_try = words->time;
    }
    while (words->time < now && words->time < burst->until) {
        Cycle time = words->time;
        BankReply reply = memory_request_pp(burst->memory, words->address, time);
        if (reply != BANK_ACCEPTED) {
            words->time = retry_time(reply, time);
            continue;
        }
        if (++words->address == words->end) {
            burst->until = time + 1;
        }
        words->time = burst->first_try = sending_turn(burst->first_try, time) + CENTRAL_WORD_TIME;
    }
    move_accepted(burst, reads);
    find_plain_words(burst);
    return words->time < burst->until ? words->time + 1 : burst->until;
}

static Cycle keep_up_reading(Companion *words, Cycle now) {
    return keep_up((CentralBurst *)words, now, true);
}

static Cycle keep_up_writing(Companion *words, Cycle now) {
    return keep_up((CentralBurst *)words, now, false);
}

bool barrel_begin_burst(Barrel *barrel, Pp *pp, Cpu *cpu, Cycle until, CentralBurst *burst) {
    bool writes = pp->stage == PP_WRITE_ENTRY;
    Cycle time = pp->next + lead_time(writes);
    /* With the first place free, every word takes that one. */
    if ((!writes && pp->stage != PP_READ) || time >= until || path_is_busy(barrel, cpu) ||
        pyramid_of(barrel, pp)->free[0] > pp->next) {
        return false;
    }
    Memory *memory = &cpu->memory;
    unsigned count = least(pp->count, (WORD12_MASK - pp->p) / BYTES_PER_WORD);
    count = least(count, memory_size(memory) - memory_wrap(memory, pp->a));
    Companion words = {.keep_up = writes ? keep_up_writing : keep_up_reading,
                       .address = pp->a,
                       .end = pp->a + count,
                       .writes = writes,
                       .period = CENTRAL_WORD_TIME,
                       .time = time};
    *burst = (CentralBurst){words, memory, pp->a, &pp->memory[pp->p], time, until};
    find_plain_words(burst);
    return count > 0;
}

void barrel_end_burst(Barrel *barrel, Pp *pp, const CentralBurst *burst) {
    bool writes = burst->words.writes;
    Pyramid *pyramid = pyramid_of(barrel, pp);
    unsigned count = burst->words.address - pp->a;
    if (count > 0) {
        pp->a = burst->words.address & WORD18_MASK;
        pp->p += count * BYTES_PER_WORD;
        pp->count -= count;
        pp->use.central_words += count;
        pp->next = burst->first_try - lead_time(writes);
        pp->place = 0;
        hold_place(barrel, pp, pyramid, pp->next);
        if (pp->count == 0) {
            pp_end_block(pp);
        }
    }
    if (burst->words.time != burst->first_try) {
        pp->place = 0;
        if (writes) {
            hold_place(barrel, pp, pyramid, CYCLE_NEVER);
        }
        barrel->first_try = burst->first_try;
        await_retry(barrel, pp, burst->words.time);
    }
}
