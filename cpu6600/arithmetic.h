/* Ones' complement integer arithmetic and shifts.
 * The 6600's adders are subtractors with an end-around borrow, so a sum is -0 only for
 * (-0) + (-0), and a difference only for (-0) - (+0). */
#ifndef CPU6600_ARITHMETIC_H
#define CPU6600_ARITHMETIC_H

#include "cpu6600/types.h"

#define WORD_SIGN (UINT64_C(1) << 59)
#define WORD18_SIGN 0400000U

/* For operands of any width, which `mask` gives. */
ALWAYS_INLINE Word subtract_within(Word a, Word b, Word mask) {
    Word difference;
    bool borrows = __builtin_sub_overflow(a, b, &difference);
    return (difference - borrows) & mask;
}

ALWAYS_INLINE Word subtract60(Word a, Word b) {
    return subtract_within(a, b, WORD_MASK);
}

ALWAYS_INLINE Word add60(Word a, Word b) {
    return subtract60(a, b ^ WORD_MASK);
}

ALWAYS_INLINE Word18 subtract18(Word18 a, Word18 b) {
    return (Word18)subtract_within(a, b, WORD18_MASK);
}

ALWAYS_INLINE Word18 add18(Word18 a, Word18 b) {
    return subtract18(a, b ^ WORD18_MASK);
}

/* All ones for a negative word, else zero: an exclusive or with this gives the magnitude. */
ALWAYS_INLINE Word sign_fill(Word word) {
    return (0 - (word >> 59)) & WORD_MASK;
}

/* Copies the bit `sign`, which is the value's top one, into all those above it. */
ALWAYS_INLINE Word extend_sign(Word value, Word sign) {
    return ((value ^ sign) - sign) & WORD_MASK;
}

/* Counts run from 0 to 63 here and in shift_right. */
ALWAYS_INLINE Word rotate_left60(Word word, unsigned count) {
    if (count >= 60) {
        count -= 60;
    }
    return ((word << count) | (word >> (60 - count))) & WORD_MASK;
}

ALWAYS_INLINE Word shift_right60(Word word, unsigned count) {
    Word sign = sign_fill(word);
    return ((word ^ sign) >> count) ^ sign;
}

/* LXi Bj,Xk: left for a positive count, right for a negative one. */
ALWAYS_INLINE Word shift_nominal(Word word, Word18 count) {
    if (!(count & WORD18_SIGN)) {
        return rotate_left60(word, count & 077);
    }
    count = ~count & 03777;
    return count > 077 ? 0 : shift_right60(word, count);
}

/* Adds up pairs of bits, then fours, then bytes. The compiler's own may be a call. */
ALWAYS_INLINE Word count_ones(Word word) {
    const Word bytes = UINT64_C(0x0101010101010101);
    word -= word >> 1 & 0x55 * bytes;
    word = (word & 0x33 * bytes) + (word >> 2 & 0x33 * bytes);
    return ((word + (word >> 4)) & 0x0F * bytes) * bytes >> 56;
}

ALWAYS_INLINE Word left_mask(unsigned count) {
    return WORD_MASK ^ (WORD_MASK >> count);
}

#endif
