/* Whatever is stored is one of a pool of harmless code words, each of which adds its own number to
 * B5. So any word may be overwritten, and running a stale one leaves a trace. */
#include "tests/emu/machine/random_race.h"

#include "tests/support/random.h"

enum {
    POOL = 010, /* these addresses are relative to RA */
    POOL_WORDS = 010,
    DATA = 020,
    DATA_WORDS = 3,
    INFINITY_WORD = 030,
    LONGEST_CODE = 070,
    FIELD_LENGTH = 0200,
    JOBS = 3,
    PACKAGES = 0400,
    FIRST_RA = 01000,
    PP_START = 0100,
    PP_POOL = 02000,
    PP_COPY = 03000,
    PASS = 046000
};

typedef struct Race {
    Random random;
    Word words[FIELD_LENGTH];
    int at, parcel; /* where the next instruction goes */
    int end;
    int code_stores; /* one store in this many goes to the code */
    int entry;       /* of a subroutine */
} Race;

static bool one_in(Race *race, int n) {
    return random_below(&race->random, n) == 0;
}

static int between(Race *race, int least, int most) {
    return random_between(&race->random, least, most);
}

/* ---- The CPU ---- */

static void emit(Race *race, Word parcel) {
    race->words[race->at] |= parcel << 15 * (WORD_PARCELS - 1 - race->parcel);
    race->parcel = (race->parcel + 1) % WORD_PARCELS;
    race->at += race->parcel == 0;
}

static void finish_word(Race *race) {
    while (race->parcel != 0) {
        emit(race, PASS);
    }
}

static void emit_long(Race *race, int head, int constant) {
    if (race->parcel == WORD_PARCELS - 1) {
        emit(race, PASS);
    }
    emit(race, (Word)head << 3);
    emit(race, (Word)constant);
}

static int any_code(Race *race) {
    return between(race, RACE_START, race->end - 1);
}

static int store_target(Race *race) {
    if (!one_in(race, race->code_stores)) {
        return one_in(race, 6) ? race->entry : DATA + between(race, 0, DATA_WORDS - 1);
    }
    return one_in(race, 3) ? any_code(race) : race->at + between(race, -2, 5);
}

/* It may wait for a divide, and the other store register may follow it to the same word. */
static void emit_store(Race *race) {
    int i = between(race, 6, 7);
    int target = store_target(race);
    emit_long(race, 05110, POOL + between(race, 0, POOL_WORDS - 1));
    if (one_in(race, 2)) {
        emit(race, 044244);
        emit(race, 013222);
        emit(race, 012012 | i << 6);
    } else {
        emit(race, 010011 | i << 6);
    }
    emit_long(race, 05100 | i << 3, target);
    if (one_in(race, 3)) {
        emit_long(race, 05100 | (i ^ 1) << 3, target);
    } else if (target == race->entry) {
        emit_long(race, 00100, target);
        finish_word(race);
    }
}

/* The first waits for its address while many others pass it. */
static void emit_loads(Race *race) {
    static const Word SLOW_ZERO[] = {044244, 040222, 040022, 013000, 053100};
    for (size_t n = 0; n < sizeof SLOW_ZERO / sizeof *SLOW_ZERO; n++) {
        emit(race, SLOW_ZERO[n]);
    }
    for (int n = between(race, 8, 24); n > 0; n--) {
        emit(race, 056000 | (3 + n % 3) << 6 | (1 + n % 3) << 3);
    }
    emit_long(race, 00400, race->at + 1 + (race->parcel == WORD_PARCELS - 1));
    finish_word(race);
}

/* X3 counts, so that each test goes both ways. */
static void emit_branch(Race *race) {
    int target = race->at + (one_in(race, 3) ? between(race, -6, 0) : between(race, 1, 7));
    target = target < RACE_START ? RACE_START : target;
    if (target > race->at && one_in(race, 2)) {
        emit_long(race, 00400, target);
        finish_word(race);
        return;
    }
    emit_long(race, 06144, between(race, 0, 077777));
    emit(race, 076340);
    emit(race, 020300 | between(race, 44, 58));
    emit_long(race, 00323, target);
}

/* A loop within the stack keeps changing the word that follows it, which has been fetched. The loop
 * jumps to that word from one of two places, or runs on into it. */
static void emit_stale_exit(Race *race) {
    int way = between(race, 0, 2);
    emit_long(race, 06160, 3);
    emit_long(race, 05110, POOL);
    finish_word(race);
    int loop = race->at;
    int after = loop + 3;
    static const Word CHANGE_K[] = {076360, 020336, 013613, 067661};
    for (size_t n = 0; n < sizeof CHANGE_K / sizeof *CHANGE_K; n++) {
        emit(race, CHANGE_K[n]);
    }
    emit_long(race, 05160, after);
    emit_long(race, way == 0 ? 00460 : 06155, after);
    emit_long(race, way == 0 ? 00400 : 00560, loop);
    emit_long(race, way == 1 ? 00400 : 06155, after);
    emit_long(race, 00400, after + 1); /* as an RJ would store it */
    emit_long(race, 0, 0);
}

static void emit_piece(Race *race) {
    int kind = between(race, 0, 39);
    if (kind < 10) {
        emit_store(race);
    } else if (kind < 22) {
        emit_branch(race);
    } else if (kind < 26) {
        emit_long(race, 00100, race->entry);
        finish_word(race);
    } else if (kind < 28) {
        emit_loads(race);
    } else if (kind < 32) { /* what is loaded leaves a trace too */
        emit_long(race, 05120, one_in(race, 2) ? store_target(race) : race->entry);
        emit(race, 063525);
    } else if (kind == 32) { /* an error exit, if that is selected */
        emit_long(race, 05120, INFINITY_WORD);
        emit(race, 030222);
    } else if (kind == 33) {
        emit_stale_exit(race);
    } else if (kind == 34) {
        emit_long(race, 00130, PACKAGES + 020 * between(race, 0, JOBS - 1));
        finish_word(race);
    } else {
        emit_long(race, 06155, between(race, 1, 077777));
    }
}

static Word pool_word(Race *race) {
    return (Word)06155 << 48 | (Word)between(race, 1, 077777) << 30 | (Word)PASS << 15 | PASS;
}

static void write_program(Race *race) {
    race->at = RACE_START;
    race->end = RACE_START + between(race, 3, one_in(race, 3) ? LONGEST_CODE : 16);
    race->entry = one_in(race, 2) ? race->end + 010 : any_code(race);
    race->code_stores = 1 << between(race, 0, 5);
    bool is_straight = one_in(race, 8); /* for a block that reaches its limit */
    while (race->at < race->end) {
        if (is_straight && !one_in(race, 12)) {
            emit_long(race, 06155, 1);
        } else {
            emit_piece(race);
        }
    }
    finish_word(race);
    for (int at = race->at; at < FIELD_LENGTH; at++) {
        int target = at > race->entry && one_in(race, 2) ? race->entry : RACE_START;
        Word jump = (Word)0400 << 48 | (Word)target << 30 | (Word)PASS << 15 | PASS;
        race->words[at] = one_in(race, 3) ? jump : pool_word(race);
    }
    for (int at = POOL; at < RACE_START; at++) {
        race->words[at] = pool_word(race);
    }
    race->words[INFINITY_WORD] = (Word)03777 << 48;
}

/* The jobs have the same program but for a word. One may have less room, or wrap round memory, and
 * two may share their words. */
static void load_job(Race *race, Memory *memory, int job, Word18 ra) {
    for (Word18 at = 0; at < FIELD_LENGTH; at++) {
        memory_write(memory, ra + at, race->words[at]);
    }
    memory_write(memory, ra + any_code(race), pool_word(race));
    Word fields[8] = {RACE_START, ra, one_in(race, 4) ? any_code(race) + 2 : FIELD_LENGTH,
                      one_in(race, 4) ? EXIT_INFINITE : 0};
    fields[6] = PACKAGES + 020 * between(race, 0, JOBS - 1);
    for (Word18 n = 0; n < 8; n++) {
        memory_write(memory, PACKAGES + 020 * job + n, fields[n] << 36 | n);
        memory_write(memory, PACKAGES + 020 * job + 8 + n, pool_word(race));
    }
}

/* ---- The PPs ---- */

static Word12 *emit_pp(Word12 *code, int first, int second) {
    code[0] = (Word12)first;
    code[1] = (Word12)second;
    return code + 2;
}

/* Pauses, then reads or writes a few words, or exchanges. What it reads is added up in cell 20. */
static Word12 *emit_pp_piece(Race *race, Word12 *code, const Word18 *ras) {
    int count = one_in(race, 2) ? 1 : between(race, 2, POOL_WORDS);
    int first = one_in(race, 2) ? store_target(race) : any_code(race);
    first = one_in(race, 5) ? race->entry : first;
    Word18 address = ras[between(race, 0, JOBS - 1)] + first - between(race, 0, count - 1);
    code = emit_pp(code, 02000, between(race, 1, one_in(race, 2) ? 4 : 60));
    code = emit_pp(code, 01701, 00576);
    if (one_in(race, 10)) {
        code = emit_pp(code, 02000, PACKAGES + 020 * between(race, 0, JOBS - 1));
        return emit_pp(code, 02600, 02400);
    }
    code = emit_pp(code, 01400 | count, 03402);
    code = emit_pp(code, 02000 | address >> 12, address & WORD12_MASK);
    if (first < RACE_START ? one_in(race, 2) : one_in(race, 2 * race->code_stores)) {
        return emit_pp(code, 06302, PP_POOL);
    }
    code = emit_pp(code, 06102, PP_COPY);
    for (int n = 0; n < count; n++) {
        code = emit_pp(code, 05100, PP_COPY + BYTES_PER_WORD * n + 2);
    }
    return emit_pp(code, 03520, 02400);
}

static void load_pp(Race *race, Machine *machine, int n, const Word18 *ras) {
    Word12 *memory = machine->barrel.pps[n].memory;
    for (int at = 0; at < POOL_WORDS; at++) {
        Word word = pool_word(race);
        for (int byte = 0; byte < BYTES_PER_WORD; byte++) {
            memory[PP_POOL + BYTES_PER_WORD * at + byte] = word >> 12 * (4 - byte) & WORD12_MASK;
        }
    }
    Word12 *code = &memory[PP_START];
    for (int pieces = between(race, 1, 4); pieces > 0; pieces--) {
        race->at = any_code(race);
        code = emit_pp_piece(race, code, ras);
    }
    emit_pp(code, 00100, PP_START);
    machine_deposit_register(machine, n, "P", PP_START);
}

void random_race_load(Machine *machine, uint64_t seed) {
    Race race = {.random = {seed}};
    Memory *memory = &machine->cpu.memory;
    machine_deadstart(machine, (const Word12[MACHINE_PANEL_WORDS]){0, 00300});
    write_program(&race);
    Word18 ras[JOBS];
    for (int job = 0; job < JOBS; job++) {
        ras[job] = FIRST_RA + (one_in(&race, 3) ? 0 : job * (FIELD_LENGTH + 1));
        if (one_in(&race, 6)) {
            ras[job] = memory_size(memory) - between(&race, DATA, race.end);
        }
        load_job(&race, memory, job, ras[job]);
    }
    for (int n = between(&race, 0, 3); n > 0; n--) {
        load_pp(&race, machine, n, ras);
    }
    machine->cpu.registers =
        (Registers){.b = {0, 1, 2, 3}, .ra = ras[0], .fl = FIELD_LENGTH, .ma = PACKAGES};
    machine_deposit_register(machine, PROCESSOR_CPU, "P", RACE_START);
}
