/* ATAN, ATAN2, ASIN and ACOS. The first four bits of x choose a number c with the same exponent,
 * whose angle a table has. What is left is the angle of (x - c) / (1 + x c), at most 1/16. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

/* For a number that is not negative. */
static inline Pair angle_of(double x) {
    Pair base = {0, 0};
    double u = x;
    if (!is_less(x, 32.0)) {
        base = (Pair)HALF_PI;
        u = -1 / x;
    } else if (!is_less(x, 1.0 / 16)) {
        word step = bits_of(x) - bits_of(1.0 / 16);
        const double *entry = angle_table + 2 * (small)((step >> 48) << 3 | (step >> 44 & 7));
        double c = real_of((bits_of(x) & mask_left(16)) | (word)1 << 43);
        base = (Pair){entry[0], entry[1]};
        u = normalised(upper_difference(x, c)) / rounded_sum(1.0, x * c);
    }
    const double *c = atan_coefficients;
    double z = u * u, w = z * z;
    double series = rounded_sum(rounded_sum(c[0], c[1] * z),
                                w * rounded_sum(rounded_sum(c[2], c[3] * z), w * c[4]));
    double lost = rounded_sum(lower_sum(base.head, u), base.tail);
    return (Pair){normalised(upper_sum(base.head, u)), lost + u * z * series};
}

static double arctangent(double x) {
    return normalised(signed_by(rounded(angle_of(absolute(x))), sign_of(x)));
}
QUICKLY_OF_REAL(arctangent, "ATAN")

/* Scales both, so that no tail underflows in the division. */
static Pair angle_of_ratio(Pair less, Pair more) {
    int exponent = binary_exponent(more.head);
    if (exponent < -400 || exponent > 400) {
        double factor = exponent < 0 ? 0x1p500 : 0x1p-300;
        less = pair_scaled(less, factor);
        more = pair_scaled(more, factor);
    }
    Pair ratio = pair_divide(less, more), angle = angle_of(ratio.head);
    return exact_sum(angle.head, angle.tail + ratio.tail / (1 + ratio.head * ratio.head));
}

Pair angle_pair(Pair y, Pair x) {
    Pair across = pair_signed_by(x, sign_of(x.head)), up = pair_signed_by(y, sign_of(y.head));
    Pair angle;
    if (is_less(across.head, up.head)) {
        angle = pair_add((Pair)HALF_PI, pair_negated(angle_of_ratio(across, up)));
    } else {
        angle = angle_of_ratio(up, across);
    }
    if (x.head < 0) {
        angle = pair_add(pair_scaled((Pair)HALF_PI, 2), pair_negated(angle));
    }
    return pair_signed_by(angle, sign_of(y.head));
}

static double angle_of_point(double y, double x) {
    if (x == 0 && y == 0) {
        fatal(TEXT("ATAN2 OF ZERO AND ZERO."));
    }
    return rounded(angle_pair(pair_of(y), pair_of(x)));
}
OF_REALS(double, angle_of_point, "ATAN2")

/* The root of 1 - x**2. */
static Pair other_side(double x) {
    if (is_less(1.0, absolute(x))) {
        fatal(TEXT("ASIN OR ACOS OF A NUMBER THAT IS NOT FROM -1 TO 1."));
    }
    return root_pair(pair_multiply(tidy(exact_sum(1.0, x)), tidy(exact_sum(1.0, -x))));
}

static double arcsine(double x) {
    return rounded(angle_pair(pair_of(x), other_side(x)));
}
OF_REAL(double, arcsine, "ASIN")

static double arccosine(double x) {
    return rounded(angle_pair(other_side(x), pair_of(x)));
}
OF_REAL(double, arccosine, "ACOS")
