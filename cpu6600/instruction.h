/* Decoding and disassembly of central instructions, from the table in opcodes.h. */
#ifndef CPU6600_INSTRUCTION_H
#define CPU6600_INSTRUCTION_H

#include <stddef.h>

#include "cpu6600/types.h"

/* The second of a duplicated pair follows the first; the opcode table names only the first. */
typedef enum Unit {
    UNIT_BRANCH,
    UNIT_BOOLEAN,
    UNIT_SHIFT,
    UNIT_ADD,
    UNIT_LONG_ADD,
    UNIT_DIVIDE,
    UNIT_MULTIPLY,
    UNIT_MULTIPLY_2,
    UNIT_INCREMENT,
    UNIT_INCREMENT_2,
    UNIT_COUNT,
    UNIT_NONE = UNIT_COUNT
} Unit;

/* A set of operating registers, one bit each. B0, a constant, is never a member. */
typedef uint32_t RegisterSet;
enum { FIRST_X = 0, FIRST_A = 8, FIRST_B = 16, OPERATING_REGISTERS = 24 };

enum {
    OPCODE_RJ_OR_XJ = 001,
    OPCODE_JP = 002,
    OPCODE_TEST_X = 003,
    OPCODE_PASS = 046,
    /* Not real codes, but what the decoder makes of things that cannot be executed. */
    OPCODE_ILLEGAL = 0100,
    OPCODE_BAD_ADDRESS,
    OPCODE_COUNT
};

enum { WORD_PARCELS = 4 };

/* Stands in the instruction stack for a word beyond the field length. */
#define BAD_ADDRESS_WORD (UINT64_C(1) << 60)

typedef struct Instruction {
    uint8_t opcode, i, j, k;
    Word18 constant; /* K; zero in a 15-bit instruction */
} Instruction;

/* What an instruction needs from the scoreboard. */
typedef struct Needs {
    RegisterSet results, inputs;
    uint8_t unit;      /* a Unit */
    uint8_t time;      /* as in opcodes.h */
    uint8_t parcels;   /* 1 or 2 */
    uint8_t reference; /* i of a load (1-5) or a store (6, 7); otherwise 0 */
} Needs;

static inline bool is_store(unsigned reference) {
    return reference >= 6;
}

/* Whether it loads or stores. */
static inline bool makes_reference(Instruction in) {
    return in.opcode / 8 == 5 && in.i != 0;
}

/* Parcel 0 is the top of the word. */
Instruction instruction_decode(Word word, unsigned parcel);
unsigned instruction_parcels(Instruction instruction);
Needs instruction_needs(Instruction instruction);

/* Writes COMPASS, with octal constants marked B. INSTRUCTION_TEXT_SIZE always suffices. */
enum { INSTRUCTION_TEXT_SIZE = 24 };
void instruction_format(Instruction instruction, char *text, size_t size);

const char *unit_name(Unit unit);

/* The name of the lowest member of a set that is not empty. */
void register_name(RegisterSet set, char name[3]);

#endif
