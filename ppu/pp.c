#include "ppu/pp.h"

#include <stdio.h>

#include "cpu6600/arithmetic.h"
#include "ppu/opcodes.h"

typedef struct Row {
    const char *operation;
    uint8_t form, time;
} Row;

/* Indexed by the first three octal digits. A row that holds for every d stands at d = 0. */
static const Row ROWS[01000] = {
#define ROW(word, ...) [(word) >> 3] = {__VA_ARGS__},
    PP_OPCODES(ROW)
#undef ROW
};

/* The same times, in minor cycles and by operation code. */
static const uint8_t TIMES[0100 + 3] = {
#define TIME(word, operation, form, time)                                                          \
    [(word)&077 ? 0100 + ((word) >> 3 & 7) : (word) >> 6] = (time)*MAJOR_CYCLE,
    PP_OPCODES(TIME)
#undef TIME
};

enum { SBN_1 = 01701, BACK_ONE = 076, NJN_BACK = 00500 | BACK_ONE, PJN_BACK = 00600 | BACK_ONE };

#define DELAY_PERIOD (TIMES[SBN_1 >> 6] + TIMES[NJN_BACK >> 6])

/* The registers, copied out so that the host can keep them in its own. */
typedef struct Running {
    Pp *pp;
    Cycle until;
    /* Above TALLY_SHIFT, `next` less `until`; below it, the instructions of this run. So one sum
     * counts both, and its sign says whether there is time for another. */
    int64_t tally;
    Word18 a;
    size_t p;
} Running;

enum { TALLY_SHIFT = 24, TALLY_CYCLE = 1 << TALLY_SHIFT };

ALWAYS_INLINE void spend(Running *r, int64_t cycles, int64_t instructions) {
    r->tally += cycles * TALLY_CYCLE + instructions;
}

ALWAYS_INLINE Cycle next_cycle(const Running *r) {
    return r->until + (Cycle)(r->tally >> TALLY_SHIFT);
}

ALWAYS_INLINE uint64_t instructions_done(const Running *r) {
    return r->pp->instructions + (r->tally & (TALLY_CYCLE - 1));
}

/* How many more passes of that length end by `until`. */
ALWAYS_INLINE int64_t passes_left(const Running *r, Cycle period) {
    return r->tally < 0 ? (int64_t)((r->until - next_cycle(r)) / period) : 0;
}

ALWAYS_INLINE void put_back(const Running *r) {
    r->pp->next = next_cycle(r);
    r->pp->instructions = instructions_done(r);
    r->pp->a = r->a;
    r->pp->p = (Word12)r->p;
}

ALWAYS_INLINE size_t next_word(Running *r) {
    size_t m = r->pp->memory[r->p];
    r->p = (r->p + 1) & WORD12_MASK;
    return m;
}

/* m + (d) is a 12-bit ones' complement sum, in which 7777 becomes 0. */
ALWAYS_INLINE size_t indexed_address(Running *r, unsigned d) {
    size_t sum = next_word(r);
    if (d != 0) {
        sum += r->pp->memory[d];
        spend(r, MAJOR_CYCLE, 0);
    }
    return sum >= WORD12_MASK ? sum - WORD12_MASK : sum;
}

ALWAYS_INLINE size_t relative_target(size_t address, unsigned d) {
    return (address + (d < 040 ? d : d - 077)) & WORD12_MASK;
}

/* After a jump back to an SBN 1. While A is positive and above 1, each further pass takes one off
 * A, jumps again and changes nothing else, so whole passes can be counted off together. */
ALWAYS_INLINE void skip_delay_loop(Running *r) {
    if (r->pp->memory[r->p] != SBN_1 || r->a < 2 || r->a & WORD18_SIGN) {
        return;
    }
    int64_t passes = passes_left(r, DELAY_PERIOD);
    passes = passes < r->a - 1 ? passes : r->a - 1;
    r->a -= (Word18)passes;
    spend(r, passes * DELAY_PERIOD, 2 * passes);
}

/* After a jump to itself, which took `period`. Nothing but a deadstart will change the PP again. */
ALWAYS_INLINE void stay_for_ever(Running *r, int period) {
    PpUse *use = &r->pp->use;
    if (!use->ended) {
        use->ended = true;
        use->end = next_cycle(r) - period;
        use->instructions_to_end = instructions_done(r) - 1;
    }
    int64_t passes = passes_left(r, period);
    spend(r, passes * period, passes);
}

ALWAYS_INLINE void take_short_jump(Running *r, unsigned d) {
    r->p = relative_target(r->p - 1, d);
    if (RARELY(d == 0 || d == 077)) {
        stay_for_ever(r, TIMES[003]);
    }
}

ALWAYS_INLINE void take_long_jump(Running *r, unsigned d) {
    size_t own_address = (r->p - 1) & WORD12_MASK;
    r->p = indexed_address(r, d);
    if (RARELY(r->p == own_address)) {
        stay_for_ever(r, TIMES[001] + (d ? MAJOR_CYCLE : 0));
    }
}

ALWAYS_INLINE Word18 shift(Word18 a, unsigned d) {
    if (d >= 040) {
        return a >> (077 - d);
    }
    unsigned count = d >= 18 ? d - 18 : d;
    return (a << count | a >> (18 - count)) & WORD18_MASK;
}

/* 30-57: the low digit of the code says what is done with the word. */
ALWAYS_INLINE void use_memory(Running *r, unsigned digit, size_t address) {
    Word12 *word = &r->pp->memory[address];
    switch (digit) {
    case 0:
        r->a = *word;
        return;
    case 1:
        r->a = add18(r->a, *word);
        return;
    case 2:
        r->a = subtract18(r->a, *word);
        return;
    case 3:
        r->a ^= *word;
        return;
    case 5:
        r->a = add18(r->a, *word);
        break;
    case 6:
        r->a = *word + 1U;
        break;
    case 7:
        r->a = subtract18(*word, 1);
        break;
    default:
        break;
    }
    *word = r->a & WORD12_MASK;
}

void pp_end_block(Pp *pp) {
    pp->p = (pp->memory[0] + 1) & WORD12_MASK;
    pp->next += MAJOR_CYCLE;
    pp->stage = PP_RUNNING;
}

/* Block transfers park P in location 0, and use it for the data's address. Unconfirmed: a CRM or
 * CWM of no words moves nothing. */
static void begin_block(Pp *pp, PpStage stage, bool empty) {
    pp->memory[0] = (pp->p - 1) & WORD12_MASK;
    pp->p = pp->m;
    pp->stage = stage;
    if (empty) {
        pp_end_block(pp);
    }
}

/* Decodes an instruction for the barrel, and sets `next` to the trip on which it first acts. On
 * entry `next` is the instruction's last trip, if it moves no words and does not wait. */
ALWAYS_INLINE void begin_shared(Pp *pp, unsigned opcode, unsigned first) {
    pp->first = (Word12)first;
    pp->address = (pp->p - 1) & WORD12_MASK;
    pp->m = 0;
    if (ROWS[opcode << 3].form == PP_FORM_M_D) {
        pp->m = pp->memory[pp->p];
        pp->p = (pp->p + 1) & WORD12_MASK;
    }
    switch (opcode) {
    case PP_EXN:
    case PP_RPN:
        pp->stage = PP_CPU;
        break;
    case PP_CRD: /* the address, then five bytes */
        pp->stage = PP_READ;
        pp->next -= PYRAMID_TRIPS * MAJOR_CYCLE;
        break;
    case PP_CWD: /* five bytes, then the address */
        pp->stage = PP_WRITE_ENTRY;
        pp->next -= (PYRAMID_TRIPS - 1) * MAJOR_CYCLE;
        break;
    case PP_CRM:
    case PP_CWM:
        pp->count = pp->memory[first & 077];
        begin_block(pp, opcode == PP_CRM ? PP_READ : PP_WRITE_ENTRY, pp->count == 0);
        break;
    case PP_IAM:
    case PP_OAM:
        begin_block(pp, opcode == PP_IAM ? PP_INPUT : PP_OUTPUT, false);
        break;
    default:
        pp->stage = PP_CHANNEL; /* unconfirmed: it acts on its second trip */
        break;
    }
}

/* clang-format off */
#define MEMORY_CASES(digit)                                                                        \
    case 030 + (digit): use_memory(r, digit, d); break;                                            \
    case 040 + (digit): use_memory(r, digit, r->pp->memory[d]); break;                                 \
    case 050 + (digit): use_memory(r, digit, indexed_address(r, d)); break;

/* Returns false, having done nothing, for an instruction that is the barrel's. */
ALWAYS_INLINE bool execute(Running *r, unsigned opcode, unsigned d) {
    switch (opcode) {
    case 000: case 024: case 025: break;
    case 001: take_long_jump(r, d); break;
    case 002: {
        size_t entry = indexed_address(r, d);
        r->pp->memory[entry] = (Word12)r->p;
        r->p = (entry + 1) & WORD12_MASK;
        break;
    }
    case 003: take_short_jump(r, d); break;
    case 004: if (r->a == 0) { take_short_jump(r, d); } break;
    case 005: case 006:
        if (opcode == 005 ? r->a != 0 : !(r->a & WORD18_SIGN)) {
            take_short_jump(r, d);
            if (d == BACK_ONE) { skip_delay_loop(r); }
        }
        break;
    case 007: if (r->a & WORD18_SIGN) { take_short_jump(r, d); } break;
    case 010: r->a = shift(r->a, d); break;
    case 011: r->a ^= d; break;
    case 012: r->a &= d; break;
    case 013: r->a &= ~d; break;
    case 014: r->a = d; break;
    case 015: r->a = d ^ WORD18_MASK; break;
    case 016: r->a = add18(r->a, d); break;
    case 017: r->a = subtract18(r->a, d); break;
    case 020: r->a = d << 12 | next_word(r); break;
    case 021: r->a = add18(r->a, d << 12 | next_word(r)); break;
    case 022: r->a &= d << 12 | next_word(r); break;
    case 023: r->a ^= d << 12 | next_word(r); break;
    MEMORY_CASES(0) MEMORY_CASES(1) MEMORY_CASES(2) MEMORY_CASES(3)
    MEMORY_CASES(4) MEMORY_CASES(5) MEMORY_CASES(6) MEMORY_CASES(7)
    case PP_IAN:
        if ((d & CHANNEL_NUMBER_MASK) != CLOCK_CHANNEL) { return false; }
        r->a = (next_cycle(r) / MAJOR_CYCLE - 1) & WORD12_MASK; /* as on its second trip */
        break;
    default: return false;
    }
    return true;
}
/* clang-format on */

/* With a constant opcode, this comes down to the few host instructions that the opcode needs. */
ALWAYS_INLINE bool run_one(Running *r, unsigned opcode, size_t first) {
    spend(r, TIMES[opcode], 1);
    if (execute(r, opcode, first & 077)) {
        return true;
    }
    spend(r, -MAJOR_CYCLE, 0);
    put_back(r);
    begin_shared(r->pp, opcode, (unsigned)first);
    return false;
}

/* Each opcode ends in a jump of its own to the next, which a host guesses better than one jump that
 * they all share. */
/* clang-format off */
#define EIGHT(DO, high) \
    DO(high##0) DO(high##1) DO(high##2) DO(high##3) DO(high##4) DO(high##5) DO(high##6) DO(high##7)
#define EACH_OPCODE(DO) \
    EIGHT(DO, 00) EIGHT(DO, 01) EIGHT(DO, 02) EIGHT(DO, 03) \
    EIGHT(DO, 04) EIGHT(DO, 05) EIGHT(DO, 06) EIGHT(DO, 07)
#define LABEL(opcode) &&opcode_##opcode,
#define BEGIN_NEXT first = next_word(&r); goto *labels[first >> 6];
#define RUN(opcode) \
    opcode_##opcode: \
    if (!run_one(&r, opcode, first)) { return; } \
    if (RARELY(r.tally >= 0)) { goto time_up; } \
    BEGIN_NEXT

/* NOLINTNEXTLINE(readability-function-size): it is one macro, 64 times */
void pp_run_some(Pp *pp, Cycle until) {
    static const void *const LABELS[] = {EACH_OPCODE(LABEL)};
    Running r = {pp, until, (int64_t)(pp->next - until) * TALLY_CYCLE, pp->a, pp->p};
    const void *const *labels = LABELS;
    __asm__("" : "+r"(labels)); /* or GCC works the address out again for each instruction */
    size_t first;
    BEGIN_NEXT
    EACH_OPCODE(RUN)
time_up:
    put_back(&r);
}
/* clang-format on */

Cycle pp_private_until(const Pp *pp) {
    unsigned loop = pp->memory[pp->p] == SBN_1 ? pp->p : (pp->p - 1U) & WORD12_MASK;
    unsigned jump = pp->memory[(loop + 1) & WORD12_MASK];
    bool delays = pp->memory[loop] == SBN_1 && (jump == NJN_BACK || jump == PJN_BACK) &&
                  pp->a > 0 && !(pp->a & WORD18_SIGN);
    return pp->next + (delays ? (pp->a - 1) * (Cycle)DELAY_PERIOD : 0);
}

unsigned pp_format(Word12 first, Word12 second, Word12 address, char *text, size_t size) {
    const Row *row = ROWS[first >> 3].operation ? &ROWS[first >> 3] : &ROWS[first >> 6 << 3];
    unsigned d = first & 077;
    switch (row->form) {
    case PP_FORM_NONE:
        snprintf(text, size, "%s", row->operation);
        return 1;
    case PP_FORM_D:
        snprintf(text, size, "%s %oB", row->operation, d);
        return 1;
    case PP_FORM_SHIFT:
        snprintf(text, size, "%s %d", row->operation, d < 040 ? (int)d : (int)d - 077);
        return 1;
    case PP_FORM_RELATIVE:
        snprintf(text, size, "%s %oB", row->operation, (unsigned)relative_target(address, d));
        return 1;
    case PP_FORM_CONSTANT:
        snprintf(text, size, "%s %oB", row->operation, d << 12 | second);
        return 2;
    default:
        snprintf(text, size, d == 0 && row->form == PP_FORM_INDEXED ? "%s %oB" : "%s %oB,%oB",
                 row->operation, second, d);
        return 2;
    }
}
