/* ERF and ERFC. From 1/2 up, erfc x is exp(-x**2) / (x + 1/2) times a function that varies little,
 * which is a polynomial in (x - 3) / (x + 3). */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

static Pair near_zero(double x) {
    return exact_sum(x, x * polynomial(x * x, erf_coefficients, ERF_TERMS));
}

/* erfc, to be multiplied by two to *exponent. */
static Pair far_from_zero(double x, int *exponent) {
    x = is_less(x, 27.0) ? x : 27.0;
    double rest = polynomial((x - 3) / (x + 3), erfc_coefficients, ERFC_TERMS);
    Pair decay = tidy(exponential_pair(tidy(exact_product(x, -x)), exponent));
    return pair_divide(pair_multiply(decay, exact_sum(0.625, rest)), exact_sum(x, 0.5));
}

/* `from` less erfc. */
static double less_complement(double from, double x) {
    int exponent;
    Pair complement = far_from_zero(x, &exponent);
    complement = pair_scaled(complement, exponent < -100 ? 0 : power_of_two(exponent));
    return rounded(pair_add(pair_of(from), pair_negated(complement)));
}

static double error_function(double x) {
    if (is_less(absolute(x), 0.5)) {
        return rounded(near_zero(x));
    }
    return signed_by(less_complement(1, absolute(x)), sign_of(x));
}
OF_REAL(double, error_function, "ERF")

static double complementary_error(double x) {
    if (is_less(absolute(x), 0.5)) {
        return rounded(pair_add(pair_of(1), pair_negated(near_zero(x))));
    }
    if (x < 0) {
        return less_complement(2, -x);
    }
    int exponent;
    Pair value = far_from_zero(x, &exponent);
    return rounded_and_scaled(value, exponent);
}
OF_REAL(double, complementary_error, "ERFC")
