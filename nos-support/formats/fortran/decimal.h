/* Exact conversion between decimal digits and the 6600's floating point, for constants in the
 * compiler and for input and output at run time. Digits are values from 0 to 9, the most
 * significant first. There are no signs: complement every word of a negative number. */
#ifndef NOS_FORMATS_FORTRAN_DECIMAL_H
#define NOS_FORMATS_FORTRAN_DECIMAL_H

#include "nos-support/lib/dialect.h"

enum { DECIMAL_OK, DECIMAL_UNDERFLOW, DECIMAL_OVERFLOW };

/* The integer that `count` digits spell, times ten to the `exponent`, rounded to nearest (a tie to
 * even) in `words` words: 1 for REAL, 2 for DOUBLE PRECISION. An underflow gives zero and an
 * overflow infinity. */
int decimal_to_float(const char *digits, int count, int exponent, int words, word *result);

enum { DECIMAL_DIGITS = 72 };

/* The value is 0.DIGITS times ten to the `point`. Digits beyond `count` are zeros, and zero itself
 * has a count and point of 0. */
typedef struct Decimal {
    int count, point;
    char digits[DECIMAL_DIGITS + 1];
} Decimal;

/* A finite number that is not negative, with 0 as the lower half of a REAL. It is rounded, a half
 * upward, to `significant` digits or to `places` after the point, whichever keeps fewer. */
void float_to_decimal(word upper, word lower, int significant, int places, Decimal *decimal);

#endif
