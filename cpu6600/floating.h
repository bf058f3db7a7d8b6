/* Floating-point arithmetic. A word is a sign, an 11-bit exponent biased by 2000 and a 48-bit
 * integer coefficient; a negative number is the complement of the whole word. Exponent 3777 means
 * infinite, 1777 indefinite and 0000 zero. Sums and quotients are not normalised.
 * docs/reference/arithmetic.md gives the rules. */
#ifndef CPU6600_FLOATING_H
#define CPU6600_FLOATING_H

#include "cpu6600/arithmetic.h"

#define COEFFICIENT_MASK ((UINT64_C(1) << 48) - 1)
#define NORMAL_BIT (UINT64_C(1) << 47)

typedef unsigned __int128 Wide;

enum { EXPONENT_INFINITE = 03777, EXPONENT_INDEFINITE = 01777 };

/* Which result is wanted: FXi, DXi or RXi. */
typedef enum Precision { PRECISION_UPPER, PRECISION_LOWER, PRECISION_ROUNDED } Precision;

static inline unsigned float_exponent_field(Word x) {
    return (unsigned)((x ^ sign_fill(x)) >> 48);
}

static inline bool float_is_infinite(Word x) {
    return float_exponent_field(x) == EXPONENT_INFINITE;
}

static inline bool float_is_indefinite(Word x) {
    return float_exponent_field(x) == EXPONENT_INDEFINITE;
}

Word float_add(Word a, Word b, Precision precision);

/* Includes the integer-multiply option. */
Word float_multiply(Word a, Word b, Precision precision);

Word float_divide(Word a, Word b, Precision precision);
Word float_normalize(Word x, bool round, Word18 *shift_count);
static inline Word float_unpack(Word x, Word18 *exponent) {
    *exponent = (float_exponent_field(x) - 02000) & WORD18_MASK;
    return (x & COEFFICIENT_MASK) | (sign_fill(x) & ~COEFFICIENT_MASK);
}

Word float_pack(Word coefficient, Word18 exponent);

#endif
