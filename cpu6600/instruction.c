#include "cpu6600/instruction.h"

#include <stdio.h>

#include "cpu6600/arithmetic.h"
#include "cpu6600/opcodes.h"

/* The registers that the opcode table names. */
enum { NONE = 0, XI = 1, XJ = 2, XK = 4, AI = 010, AJ = 020, BI = 040, BJ = 0100, BK = 0200 };

typedef struct Row {
    const char *operation, *operands;
    uint8_t bits, unit, time, results, inputs;
} Row;

/* Indexed by the fm and i fields. A row that holds for every i stands at i = 0. */
static const Row ROWS[OPCODE_COUNT][8] = {
#define ROW(code, subcode, ...) [code][(subcode) < 0 ? 0 : (subcode)] = {__VA_ARGS__},
    CPU_OPCODES(ROW)
#undef ROW
        [OPCODE_ILLEGAL][0] = {"(illegal)", "", 30, UNIT_BRANCH, 0, NONE, NONE},
    [OPCODE_BAD_ADDRESS][0] = {"(bad address)", "", 30, UNIT_BRANCH, 0, NONE, NONE}};

static const Row *find_row(Instruction in) {
    bool has_subcode = in.opcode == OPCODE_RJ_OR_XJ || in.opcode == OPCODE_TEST_X;
    return &ROWS[in.opcode][has_subcode ? in.i : 0];
}

Instruction instruction_decode(Word word, unsigned parcel) {
    if (word == BAD_ADDRESS_WORD) {
        return (Instruction){.opcode = OPCODE_BAD_ADDRESS};
    }
    /* A 30-bit instruction in the last parcel takes its second half from the first. Unconfirmed:
     * the only source is a digest of the COMPASS manual. A stop there is left without a K. */
    Word upper = rotate_left60(word, 15 * parcel);
    uint32_t bits = (uint32_t)(upper >> 30);
    Instruction in = {bits >> 24, bits >> 21 & 7, bits >> 18 & 7, bits >> 15 & 7, 0};
    const Row *row = find_row(in);
    if (!row->operation) {
        return (Instruction){.opcode = OPCODE_ILLEGAL};
    }
    if (row->bits == 30 && (in.opcode != 0 || parcel < WORD_PARCELS - 1)) {
        in.constant = bits & WORD18_MASK;
    }
    return in;
}

unsigned instruction_parcels(Instruction in) {
    return find_row(in)->bits / 15;
}

static inline RegisterSet named_registers(unsigned names, Instruction in) {
    RegisterSet x = !!(names & XI) << in.i | !!(names & XJ) << in.j | !!(names & XK) << in.k;
    RegisterSet a = !!(names & AI) << in.i | !!(names & AJ) << in.j;
    RegisterSet b = !!(names & BI) << in.i | !!(names & BJ) << in.j | !!(names & BK) << in.k;
    /* Unconfirmed: B0 is never reserved. */
    return x << FIRST_X | a << FIRST_A | (b & ~1U) << FIRST_B;
}

Needs instruction_needs(Instruction in) {
    const Row *row = find_row(in);
    Needs needs = {.results = named_registers(row->results, in),
                   .inputs = named_registers(row->inputs, in),
                   .unit = row->unit,
                   .time = row->time,
                   .parcels = row->bits / 15,
                   .reference = row->results == AI ? in.i : 0};
    if (is_store(needs.reference)) {
        needs.inputs |= 1U << (FIRST_X + in.i);
    } else if (needs.reference) {
        needs.results |= 1U << (FIRST_X + in.i);
    }
    return needs;
}

/* Copies a field of the opcode table, putting in the instruction's own i, j, k and K. */
static void fill_in(const char *pattern, Instruction in, char *out) {
    for (const char *c = pattern; *c; c++) {
        if (c[0] == 'j' && c[1] == 'k') {
            out += sprintf(out, "%d", in.j * 8 + in.k);
            c++;
        } else if (*c == 'i' || *c == 'j' || *c == 'k') {
            const uint8_t fields[] = {in.i, in.j, in.k};
            *out++ = (char)('0' + fields[*c - 'i']);
        } else if (*c == 'K') {
            Word18 value = in.constant;
            if (c > pattern && c[-1] == '+' && value >> 17) {
                out[-1] = '-';
                value ^= WORD18_MASK;
            }
            out += sprintf(out, value < 8 ? "%o" : "%oB", value);
        } else {
            *out++ = *c;
        }
    }
    *out = '\0';
}

void instruction_format(Instruction in, char *text, size_t size) {
    const Row *row = find_row(in);
    if (!row->operands[0] || (in.opcode == 0 && in.constant == 0)) {
        snprintf(text, size, "%s", row->operation);
        return;
    }
    char operation[INSTRUCTION_TEXT_SIZE];
    char operands[INSTRUCTION_TEXT_SIZE];
    fill_in(row->operation, in, operation);
    fill_in(row->operands, in, operands);
    snprintf(text, size, "%s %s", operation, operands);
}

const char *unit_name(Unit unit) {
    static const char *const NAMES[UNIT_COUNT + 1] = {
        "branch",     "boolean",    "shift",       "add",         "long add", "divide",
        "multiply 1", "multiply 2", "increment 1", "increment 2", "none"};
    return NAMES[unit];
}

void register_name(RegisterSet set, char name[3]) {
    int number = __builtin_ctz(set);
    name[0] = "XAB"[number / 8];
    name[1] = (char)('0' + number % 8);
    name[2] = '\0';
}
