/* The 6600's operation codes and its arithmetic, as the compiler needs them. */
#ifndef NOS_FTN_BASE_MACHINE_H
#define NOS_FTN_BASE_MACHINE_H

#include "nos-support/lib/dialect.h"

enum {
    OP_RETURN_JUMP = 001,
    OP_JUMP_B = 002, /* JP Bi+K */
    OP_JUMP_X = 003, /* with an IF_ code for i */
    OP_JUMP_EQUAL = 004,
    OP_JUMP_UNEQUAL = 005,
    OP_COPY = 010,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_NOT,
    OP_AND_NOT,
    OP_LEFT = 020, /* by a constant */
    OP_RIGHT,
    OP_LEFT_BY, /* by a B register */
    OP_RIGHT_BY,
    OP_NORMALIZE,
    OP_UNPACK = 026,
    OP_PACK,
    OP_FLOAT_ADD,
    OP_FLOAT_SUBTRACT,
    OP_LOWER_ADD,
    OP_LOWER_SUBTRACT,
    OP_ROUND_ADD,
    OP_ROUND_SUBTRACT,
    OP_ADD,
    OP_SUBTRACT,
    OP_FLOAT_MULTIPLY,
    OP_ROUND_MULTIPLY,
    OP_LOWER_MULTIPLY, /* also the product of two integers */
    OP_MASK,
    OP_FLOAT_DIVIDE,
    OP_ROUND_DIVIDE,
    OP_PASS,
    OP_SET_A = 050, /* these three take a FROM_ code added */
    OP_SET_B = 060,
    OP_SET_X = 070
};
enum { FROM_A_K, FROM_B_K, FROM_X_K, FROM_X_B, FROM_A_B, FROM_A_LESS_B, FROM_B_B, FROM_B_LESS_B };

/* Changing the last bit gives the opposite test. */
enum { IF_ZERO, IF_NONZERO, IF_POSITIVE, IF_NEGATIVE };

enum { LARGEST_ADDRESS = 0377777 };
#define MINUS_ZERO mask_left(60)

/* The result of an operation from OP_COPY to OP_ROUND_DIVIDE. One with a single operand takes x,
 * and a shift takes its count from y. Constants are folded by the machine itself (machine.cmp),
 * so they come out as they would at run time. */
word compute(int operation, word x, word y) __asm__("COMPUTE");

static inline bool is_negative(word value) {
    return value >> 59 != 0;
}

/* An infinite or indefinite operand would stop the compiler with a mode error. */
static inline bool is_special(word value) {
    return ((is_negative(value) ? word_not(value) : value) >> 48 & 01777) == 01777;
}

/* These two change between a word and C's own integers, which on a host are two's complement. */
static inline long integer_of(word value) {
    return is_negative(value) ? 0 - (long)word_not(value) : (long)value;
}

static inline word word_of(long value) {
#ifdef __CDC6600__
    return (word)value;
#else
    return value < 0 ? word_not((word)(0 - value)) : (word)value;
#endif
}

static inline bool fits_address(long value) {
    return value <= LARGEST_ADDRESS && value >= -LARGEST_ADDRESS;
}

#endif
