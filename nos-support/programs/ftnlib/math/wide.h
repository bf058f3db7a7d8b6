/* Numbers of 141 bits, in which the DOUBLE PRECISION functions are worked out. The 45 spare bits
 * absorb every rounding error and cancellation, so those functions can be plain series. */
#ifndef NOS_FTNLIB_MATH_WIDE_H
#define NOS_FTNLIB_MATH_WIDE_H

#include "nos-support/programs/ftnlib/math/entries.h"

enum { LIMB_BITS = 47 };

/* Less than 1. A limb has one bit fewer than a coefficient, so the multiply unit never shifts. */
typedef struct Fraction {
    long high, middle, low;
} Fraction;

/* The fraction, which is at least 1/2 or else zero, times two to the exponent. */
typedef struct Wide {
    bool negative;
    int exponent;
    Fraction fraction;
} Wide;

static inline bool is_wide_zero(const Wide *x) {
    return x->fraction.high == 0;
}

void wide_from_real(Wide *x, double value);
void wide_from_double(Wide *x, Two value);

/* To nearest. An overflow is an error. */
Two double_from_wide(const Wide *x);

/* Roughly, times two to the `exponent`. */
double real_from_wide(const Wide *x, int exponent);

/* Each replaces x. */
void wide_add(Wide *x, const Wide *y);
void wide_subtract(Wide *x, const Wide *y);
void wide_add_real(Wide *x, double y);
void wide_multiply(Wide *x, const Wide *y);
void wide_multiply_real(Wide *x, double y);
void wide_divide(Wide *x, const Wide *y);
void wide_root(Wide *x); /* good to 100 bits */

/* Replaces z, which is less than 1, by z * (c[0] + z * (c[stride] + ...)). The coefficients must
 * shrink, and so must the terms. */
void wide_series(Wide *z, const Fraction *c, small stride, small terms);

#endif
