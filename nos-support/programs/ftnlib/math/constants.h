/* The intrinsic functions' constants. tools/fortran-constants writes this file. */
#ifndef NOS_FTNLIB_MATH_CONSTANTS_H
#define NOS_FTNLIB_MATH_CONSTANTS_H

#include "nos-support/programs/ftnlib/math/wide.h"

/* A head is short, so that its product with a small whole number is exact. */
#define PI (0x1.921fb54442d2p+1)
#define HALF_PI_HEAD (0x1.921fb5480000p+0)
#define HALF_PI_TAIL (-0x1.de973dcb3b3ap-31)
#define LOG_2 (0x1.62e42fefa39ep-1)
#define LOG_2_HEAD (0x1.62e42ff00000p-1)
#define LOG_2_TAIL (-0x1.718432a1b0e2p-35)

/* Pairs. */
#define HALF_PI                                                                                    \
    { 0x1.921fb54442d2p+0, -0x1.ee59d9cceba4p-50 }
#define DEGREE                                                                                     \
    { 0x1.1df46a2529d4p-6, -0x1.ba8f89d04c8cp-56 }
#define LOG10_OF_E                                                                                 \
    { 0x1.bcb7b1526e50p-2, 0x1.c654d56eaabep-51 }

enum { SINH_TERMS = 6, ERF_TERMS = 9, ERFC_TERMS = 22 };
enum { HALF_PI_WORDS = 4, WIDE_HALF_PI_WORDS = 7 };

/* Their sum is pi/2. */
extern const double half_pi_words[7];

/* a and b, where a + b x is near the root of x in each 16th of 1 to 2, then of 2 to 4. */
extern const double root_lines[64];

/* 2**(j/16), as pairs. */
extern const double sixteenth_powers[32];

/* For j from 32 to 64: 32/j as rounded, then minus its logarithm as a head and a tail. */
extern const double logarithm_table[99];

/* As pairs, the arctangent of the middle of each 8th of each binade from 1/16 to 32. */
extern const double angle_table[144];

/* (exp r - 1 - r) / r**2 from -0.0217 to 0.0217, to within 2**-43. */
extern const double exp_coefficients[5];

/* (log(1 + r) - r + r**2/2) / r**3 from -0.0156 to 0.0156, to within 2**-51. */
extern const double log_coefficients[7];

/* (sinh x - x) / x**3, in x**2 from 0 to 0.25, to within 2**-63. */
extern const double sinh_coefficients[6];

/* (sin x - x) / x**3, in x**2 from 0 to 0.617, to within 2**-55. */
extern const double sine_coefficients[6];

/* (cos x - 1 + x**2/2) / x**4, in x**2 from 0 to 0.617, to within 2**-59. */
extern const double cosine_coefficients[6];

/* (atan x - x) / x**3, in x**2 from 0 to 0.00391, to within 2**-52. */
extern const double atan_coefficients[5];

/* erf x / x - 1, in x**2 from 0 to 0.25, to within 2**-57. */
extern const double erf_coefficients[9];

/* (x + 1/2) exp(x**2) erfc x - 5/8, in (x - 3) / (x + 3) from -0.714 to 0.8, to within 2**-58. */
extern const double erfc_coefficients[22];

/* log 2 */
extern const Wide wide_log_2;

/* 1 / log 10 */
extern const Wide wide_log10_of_e;

/* atan(k/8) */
extern const Wide angles_of_eighths[9];

/* 1/2!, 1/3!, ... */
extern const Fraction reciprocal_factorials[26];

/* 1/3, 1/5, ... */
extern const Fraction reciprocal_odds[21];

#endif
