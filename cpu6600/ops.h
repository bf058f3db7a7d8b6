/* Instructions as the fast CPU runs them. prepare.c picks out their operands once, and handlers.c
 * has a small function for each kind and each pair of kinds. */
#ifndef CPU6600_OPS_H
#define CPU6600_OPS_H

#include "cpu6600/instruction.h"
#include "cpu6600/log.h"

typedef struct Ahead Ahead;
typedef struct Op Op;

typedef enum BatchEnd {
    BATCH_FULL,   /* the last entry is a jump, and nothing after it has been run */
    BATCH_HALTED, /* a stop or an XJ comes next */
    BATCH_STUCK   /* an instruction after the last branch needs the reference engine */
} BatchEnd;

/* Runs `op` and those that follow it, and writes entries from `entry` on. */
typedef BatchEnd Handler(const Op *op, Ahead *ahead, LogEntry *entry);

/* Registers are numbered as in a RegisterSet. */
struct Op {
    Handler *run;
    uint8_t result; /* for a test, 1 if it jumps when the test fails */
    uint8_t left, right;
    uint8_t detail;  /* a shift count, an opcode, or a jump's place in its block, from 1 */
    Word18 constant; /* K, or an Increment's flip */
};

/* Going on to the next handler costs as much as a simple op, so one handler does two ops if both
 * are of these common kinds. A number is an opcode. */
/* clang-format off */
#define EACH_FIRST_KIND(DO, ...) \
    DO(011, __VA_ARGS__) DO(012, __VA_ARGS__) DO(013, __VA_ARGS__) DO(015, __VA_ARGS__) \
    DO(020, __VA_ARGS__) DO(021, __VA_ARGS__) DO(022, __VA_ARGS__) DO(036, __VA_ARGS__) \
    DO(037, __VA_ARGS__) DO(043, __VA_ARGS__) DO(set_x, __VA_ARGS__) DO(set, __VA_ARGS__) \
    DO(load, __VA_ARGS__) DO(store, __VA_ARGS__)
#define EACH_SECOND_KIND(DO, ...) \
    EACH_FIRST_KIND(DO, __VA_ARGS__) DO(zero_test, __VA_ARGS__) DO(sign_test, __VA_ARGS__) \
    DO(equal_test, __VA_ARGS__) DO(order_test, __VA_ARGS__) DO(jump, __VA_ARGS__)
#define EACH_KIND(DO) \
    EACH_SECOND_KIND(DO, ) DO(014, ) DO(016, ) DO(017, ) DO(023, ) DO(024, ) DO(025, ) DO(026, ) \
    DO(027, ) DO(030, ) DO(031, ) DO(032, ) DO(033, ) DO(034, ) DO(035, ) DO(040, ) DO(041, ) \
    DO(042, ) DO(044, ) DO(045, ) DO(047, ) DO(any, ) DO(other_test, ) DO(indexed_jump, ) \
    DO(return_jump, ) DO(halt, )

typedef enum OpKind {
    KIND_NONE,
#define KIND_NAME(kind, ...) KIND_##kind,
    EACH_KIND(KIND_NAME)
#undef KIND_NAME
    KIND_COUNT
} OpKind;
/* clang-format on */

/* prepare.c: writes the ops of the block that has these words, and returns how many there are.
 * If the last word does not end the block, the last op is a jump to the word after it. */
unsigned prepare_ops(Op ops[BLOCK_ENTRIES], const Word *words, unsigned count, Word18 address);

/* handlers.c: the handler for a pair, or for one op if `second` is KIND_NONE; NULL if none. */
Handler *ops_handler(OpKind first, OpKind second);

/* handlers.c: runs from that op to the end of the batch. */
Handler ops_run;

static inline bool always_jumps(Instruction in) {
    return (in.opcode == 004 || in.opcode == 006) && in.i == in.j;
}

/* Whether it stops or exchanges the CPU, or cannot be executed. */
static inline bool halts(Instruction in) {
    return in.opcode == 0 || in.opcode > 077 || (in.opcode == OPCODE_RJ_OR_XJ && in.i != 0);
}

static inline bool ends_block(Instruction in) {
    return in.opcode <= OPCODE_JP || halts(in) || always_jumps(in);
}

#endif
