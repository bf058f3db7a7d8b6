/* The elementary functions before their last rounding, for those that are built on them. Results
 * are good to about 50 bits, and are not tidy unless it says so. */
#ifndef NOS_FTNLIB_MATH_KERNELS_H
#define NOS_FTNLIB_MATH_KERNELS_H

#include "nos-support/programs/ftnlib/math/real.h"

/* root.c: of a tidy pair that is not negative. Tidy. */
Pair root_pair(Pair x);

/* exponential.c */

/* e to a tidy pair is the result, which is from about 1 to 2, times two to *exponent. */
Pair exponential_pair(Pair x, int *exponent);

/* rounded and scaled, but an overflow is an error. */
double rounded_and_scaled(Pair value, int exponent);

/* Both are tidy, and are to be multiplied by two to *exponent. */
void hyperbolic_pairs(double x, Pair *sinh, Pair *cosh, int *exponent);

/* logarithm.c: of a positive, tidy pair times two to the `exponent`. Tidy, and good to 59 bits. */
Pair logarithm_pair(Pair x, int exponent);

/* circular.c: tidy */
void circular_pairs(Pair x, Pair *sine, Pair *cosine);

/* The largest angle, pi times 2**46, beyond which neighbouring REALs are a radian apart. */
void check_angle(double size);

/* arctangent.c: of the point (x, y), given as tidy pairs that are not both zero. */
Pair angle_pair(Pair y, Pair x);

#endif
