/* ALOG, ALOG10, ATANH and X**Y. A table gives the reciprocal of the nearest 32nd, whose product
 * with the coefficient is exact in a pair and within 1/64 of one. The heads of the logarithms are
 * short, so that their sum is exact too. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

/* The logarithm is head + tail + log(1 + rest), and `near` is the rest in one word. */
typedef struct Reduced {
    double head, tail;
    Pair rest;
    double near;
} Reduced;

static inline Reduced reduce(double x, int exponent) {
    word coefficient = bits_of(x) & COEFFICIENT;
    const double *entry = logarithm_table + 3 * (small)((((coefficient >> 41) + 1) >> 1) - 32);
    double twos = binary_exponent(x) - 1 + exponent;
    Pair product = exact_product(real_of(bits_of(1.0) | coefficient), entry[0]);
    Pair rest = {normalised(upper_difference(product.head, 1.0)),
                 upper_sum(lower_difference(product.head, 1.0), product.tail)};
    return (Reduced){normalised(upper_sum(twos * LOG_2_HEAD, entry[1])),
                     twos * LOG_2_TAIL + entry[2], rest, rest.head + rest.tail};
}

/* log(1 + r) is r - r**2/2 + r**3 times this. */
static inline double cubic_part(double r) {
    const double *c = log_coefficients;
    double z = r * r;
    double high = rounded_sum(rounded_sum(c[4], c[5] * r), z * c[6]);
    return rounded_sum(rounded_sum(c[0], c[1] * r),
                       z * rounded_sum(rounded_sum(c[2], c[3] * r), z * high));
}

Pair logarithm_pair(Pair x, int exponent) {
    Reduced reduced = reduce(x.head, exponent);
    Pair rest = exact_sum(reduced.rest.head, normalised(reduced.rest.tail));
    double r = rest.head;
    Pair square = exact_product(r, r);
    Pair series = exact_sum(r, square.head * -0.5);
    series.tail += r * square.head * cubic_part(r) + (rest.tail - r * rest.tail) -
                   square.tail * 0.5 + x.tail / x.head;
    return pair_add(exact_sum(reduced.head, reduced.tail), tidy(series));
}

static void check_positive(double x) {
    if (rarely(x <= 0)) {
        fatal(TEXT("LOGARITHM OF ZERO OR OF A NEGATIVE NUMBER."));
    }
}

static double logarithm(double x) {
    check_positive(upper_product(x, 1.0)); /* which the CPU checks too */
    Reduced reduced = reduce(x, 0);
    double r = reduced.near, z = r * r;
    double small_terms = (reduced.tail + reduced.rest.tail) + z * -0.5;
    double lost = lower_sum(reduced.head, reduced.rest.head);
    double sum = normalised(upper_sum(reduced.head, reduced.rest.head));
    return rounded((Pair){sum, (lost + small_terms) + r * z * cubic_part(r)});
}
QUICKLY_OF_REAL(logarithm, "ALOG")

static double common_logarithm(double x) {
    check_positive(x);
    return rounded(pair_multiply(logarithm_pair(pair_of(x), 0), (Pair)LOG10_OF_E));
}
OF_REAL(double, common_logarithm, "ALOG10")

static double inverse_tanh(double x) {
    double size = absolute(x);
    if (!is_less(size, 1.0)) {
        fatal(TEXT("ATANH OF A NUMBER THAT IS NOT BETWEEN -1 AND 1."));
    }
    if (is_less(size, 0x1p-25)) {
        return x;
    }
    Pair ratio = pair_divide(exact_sum(1.0, size), tidy(exact_sum(1.0, -size)));
    return signed_by(rounded(logarithm_pair(ratio, 0)) * 0.5, sign_of(x));
}
OF_REAL(double, inverse_tanh, "ATANH")

/* A negative number may have a whole power. */
ENTRY(double, real_to_real, "XTOY.", (double x, word unused, double y)) {
    (void)unused;
    x = checked(x);
    y = checked(y);
    if (x == 0 && y > 0) {
        return 0;
    }
    if (x == 0) {
        fatal(TEXT("ZERO TO A POWER THAT IS NOT POSITIVE."));
    }
    if (x < 0 && whole_part(y) != y) {
        fatal(TEXT("A NEGATIVE NUMBER TO A POWER THAT IS NOT WHOLE."));
    }
    bool negative = x < 0 && whole_part(y * 0.5) != y * 0.5;
    if (is_less(0x1p100, absolute(y))) {
        y = signed_by(0x1p100, sign_of(y)); /* as far out of range, but the product is finite */
    }
    int exponent;
    Pair power = pair_multiply(logarithm_pair(pair_of(absolute(x)), 0), pair_of(y));
    power = exponential_pair(power, &exponent);
    double size = rounded_and_scaled(power, exponent);
    return negative ? -size : size;
}
