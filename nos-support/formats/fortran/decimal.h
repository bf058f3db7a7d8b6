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

#endif
