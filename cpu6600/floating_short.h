/* Short ways to the commonest floating-point results, which both engines try first. Each returns
 * false, and leaves the work to floating.h, unless operands and result are below 2 to the 47 or so.
 * Their exponent fields then run from 0000 to 1776 without a gap, and none is a special value. */
#ifndef CPU6600_FLOATING_SHORT_H
#define CPU6600_FLOATING_SHORT_H

#include "cpu6600/floating.h"

enum { LAST_SHORT_FIELD = EXPONENT_INDEFINITE - 1, SHORT_BIAS = EXPONENT_INDEFINITE };

ALWAYS_INLINE Word magnitude_of(Word x) {
    return x ^ sign_fill(x);
}

/* Neither zero nor beyond the range. */
ALWAYS_INLINE bool is_short_field(Word field) {
    return field - 1 < LAST_SHORT_FIELD;
}

/* Of two magnitudes, for a result with that sign. */
ALWAYS_INLINE bool add_magnitudes(Word large, Word small, bool subtracts, Word sign, Word *result) {
    Word field = large >> 48;
    Word distance = field - (small >> 48);
    Word sum = large & COEFFICIENT_MASK;
    small &= COEFFICIENT_MASK;
    if (!subtracts) {
        sum += distance < 48 ? small >> distance : 0;
        field += sum >> 48;
        sum >>= sum >> 48;
    } else { /* whatever is shifted off borrows from the upper half */
        sum -= distance <= 48 ? (small + (UINT64_C(1) << distance) - 1) >> distance : sum;
        if ((int64_t)sum <= 0) {
            return false;
        }
    }
    *result = (field << 48 | sum) ^ sign;
    return field <= LAST_SHORT_FIELD;
}

ALWAYS_INLINE bool float_add_short(Word a, Word b, Word *result) {
    if ((a | b) < WORD_SIGN) {
        return add_magnitudes(a > b ? a : b, a > b ? b : a, false, 0, result);
    }
    Word x = magnitude_of(a);
    Word y = magnitude_of(b);
    return add_magnitudes(x >= y ? x : y, x >= y ? y : x, (a ^ b) & WORD_SIGN,
                          sign_fill(x >= y ? a : b), result);
}

ALWAYS_INLINE bool float_multiply_short(Word a, Word b, Word *result) {
    Word x = magnitude_of(a);
    Word y = magnitude_of(b);
    if (!is_short_field(x >> 48) || !is_short_field(y >> 48) || !(x & y & NORMAL_BIT)) {
        return false;
    }
    Word top = (Word)((Wide)(x << 16) * (y << 16) >> 64);
    Word full = top >> 63; /* or the product has only 95 bits */
    Word field = (x >> 48) + (y >> 48) - SHORT_BIAS + 47 + full;
    *result = (field << 48 | top >> 15 >> full) ^ sign_fill(a ^ b);
    return is_short_field(field);
}

ALWAYS_INLINE bool float_divide_short(Word a, Word b, Word *result) {
    Word x = magnitude_of(a);
    Word y = magnitude_of(b);
    if (!is_short_field(x >> 48) || !is_short_field(y >> 48) || !(y & NORMAL_BIT)) {
        return false;
    }
    Word dividend = x & COEFFICIENT_MASK;
    Word divisor = y & COEFFICIENT_MASK;
    unsigned places = dividend < divisor ? 48 : 47;
    /* A double has 53 bits, so its quotient is out by at most 1, and the remainder's low half tells
     * which way. Hosts are slow at dividing 128 bits. */
    double scale = dividend < divisor ? 0x1p48 : 0x1p47;
    Word guess = (Word)(int64_t)((double)(int64_t)dividend * scale / (double)(int64_t)divisor);
    int64_t remainder = (int64_t)((dividend << places) - guess * divisor);
    Word quotient = guess - (remainder < 0) + (remainder >= (int64_t)divisor);
    Word field = (x >> 48) - (y >> 48) + SHORT_BIAS - places;
    *result = (field << 48 | quotient) ^ sign_fill(a ^ b);
    return is_short_field(field);
}

/* This one also takes larger numbers. Whatever its exponent, a normalised word needs no shift. */
ALWAYS_INLINE bool float_normalize_short(Word x, Word *result, Word18 *shift_count) {
    if ((x ^ x >> 12) & NORMAL_BIT) {
        *result = x;
        *shift_count = 0;
        return true;
    }
    Word coefficient = magnitude_of(x) & COEFFICIENT_MASK;
    Word field = magnitude_of(x) >> 48;
    if (coefficient == 0 || field <= 48 || field % 02000 == EXPONENT_INDEFINITE) {
        return false;
    }
    unsigned count = (unsigned)__builtin_clzll(coefficient) - 16;
    field -= count + (field - 02000 < count); /* an exponent that turns negative skips -0 */
    *result = (field << 48 | coefficient << count) ^ sign_fill(x);
    *shift_count = count;
    return true;
}

/* DXi of two integers that are not normalised. */
ALWAYS_INLINE bool integer_multiply_short(Word a, Word b, Word *result) {
    *result = (magnitude_of(a) * magnitude_of(b) & COEFFICIENT_MASK) ^ sign_fill(a ^ b);
    return (magnitude_of(a) | magnitude_of(b)) < NORMAL_BIT;
}

#endif
