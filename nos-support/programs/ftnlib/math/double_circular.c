/* DSIN, DCOS, DTAN and their inverses, by Taylor's series. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/kernels.h"
#include "nos-support/programs/ftnlib/math/wide.h"

/* Leaves a rest of at most about pi/4, and returns the number of quadrants. */
static small reduce(Wide *x, Two value) {
    enum { BITS_WANTED = 110 };
    check_angle(absolute(value.first));
    wide_from_double(x, value);
    int quadrants = 0;
    for (double rough; is_less(0.7854, absolute(rough = real_from_wide(x, 0)));) {
        double n = nearest_whole(rough * (2 / PI));
        for (small i = 0; i < WIDE_HALF_PI_WORDS; i++) {
            Wide product;
            wide_from_real(&product, n);
            wide_multiply_real(&product, half_pi_words[i]);
            wide_subtract(x, &product);
            if (!is_wide_zero(x) && product.exponent - 47 < x->exponent - BITS_WANTED) {
                break;
            }
        }
        quadrants += (int)n % 4 + 4;
    }
    return quadrants & 3;
}

static void sine_of(Wide *result, const Wide *rest, small quadrants) {
    enum { TERMS = 13 };
    *result = *rest;
    wide_multiply(result, rest);
    result->negative = true;
    if (quadrants & 1) {
        wide_series(result, reciprocal_factorials, 2, TERMS);
        wide_add_real(result, 1);
    } else {
        wide_series(result, reciprocal_factorials + 1, 2, TERMS);
        wide_multiply(result, rest);
        wide_add(result, rest);
    }
    result->negative = result->negative != ((quadrants & 2) != 0);
}

static Two shifted_sine(Two value, small quadrants) {
    Wide rest, sine;
    quadrants += reduce(&rest, value);
    sine_of(&sine, &rest, quadrants);
    return double_from_wide(&sine);
}

static Two double_sine(Two value) {
    return shifted_sine(value, 0);
}
OF_TWO(Two, double_sine, "DSIN")

static Two double_cosine(Two value) {
    return shifted_sine(value, 1);
}
OF_TWO(Two, double_cosine, "DCOS")

static Two double_tangent(Two value) {
    Wide rest, sine, cosine;
    small quadrants = reduce(&rest, value);
    sine_of(&sine, &rest, quadrants);
    sine_of(&cosine, &rest, quadrants + 1);
    wide_divide(&sine, &cosine);
    return double_from_wide(&sine);
}
OF_TWO(Two, double_tangent, "DTAN")

/* Replaces `less` by the angle whose tangent is less / more. Both are positive, and the ratio is at
 * most about 1. The nearest eighth has its angle in a table. */
static void angle_of_ratio(Wide *less, Wide *more) {
    enum { TERMS = 12 };
    double ratio = real_from_wide(less, -more->exponent) / real_from_wide(more, -more->exponent);
    double eighths = nearest_whole(ratio * 8);
    Wide part = *more, other = *less;
    wide_multiply_real(&part, eighths / 8);
    wide_multiply_real(&other, eighths / 8);
    wide_subtract(less, &part);
    wide_add(more, &other);
    wide_divide(less, more);
    part = *less;
    wide_multiply(&part, less);
    part.negative = true;
    wide_series(&part, reciprocal_odds, 1, TERMS);
    wide_multiply(&part, less);
    wide_add(less, &part);
    wide_add(less, &angles_of_eighths[(int)eighths]);
}

/* Subtracts the angle from pi/4, doubled that many times. */
static void reflect(Wide *angle, int doublings) {
    Wide limit = angles_of_eighths[8];
    limit.exponent += doublings;
    wide_subtract(&limit, angle);
    *angle = limit;
}

static Two angle_of_point(Wide *y, Wide *x) {
    bool is_left = x->negative, is_below = y->negative;
    x->negative = y->negative = false;
    Wide excess = *y, *angle = y;
    wide_subtract(&excess, x);
    if (excess.negative) {
        angle_of_ratio(y, x);
    } else {
        angle = x;
        angle_of_ratio(x, y);
        reflect(angle, 1);
    }
    if (is_left) {
        reflect(angle, 2);
    }
    angle->negative = is_below;
    return double_from_wide(angle);
}

static Two double_angle(Two up, Two across) {
    if (up.first == 0 && across.first == 0) {
        fatal(TEXT("ATAN2 OF ZERO AND ZERO."));
    }
    Wide y, x;
    wide_from_double(&y, up);
    wide_from_double(&x, across);
    return angle_of_point(&y, &x);
}
OF_TWOS(double_angle, "DATAN2")

static Two double_arctangent(Two value) {
    return double_angle(value, (Two){1, 0});
}
OF_TWO(Two, double_arctangent, "DATAN")

/* The other side is the root of (1 + x) (1 - x). */
static void find_sides(Two value, Wide *side, Wide *other) {
    wide_from_double(side, value);
    Wide sum = *side;
    wide_add_real(&sum, 1);
    wide_from_real(other, 1);
    wide_subtract(other, side);
    wide_multiply(other, &sum);
    if (other->negative) {
        fatal(TEXT("ASIN OR ACOS OF A NUMBER THAT IS NOT FROM -1 TO 1."));
    }
    wide_root(other);
}

static Two double_arcsine(Two value) {
    Wide side, other;
    find_sides(value, &side, &other);
    return angle_of_point(&side, &other);
}
OF_TWO(Two, double_arcsine, "DASIN")

static Two double_arccosine(Two value) {
    Wide side, other;
    find_sides(value, &side, &other);
    return angle_of_point(&other, &side);
}
OF_TWO(Two, double_arccosine, "DACOS")
