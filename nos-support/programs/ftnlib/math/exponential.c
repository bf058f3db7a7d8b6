/* EXP and the hyperbolic functions. x is n/16 of log 2 and a rest of at most 0.022, so that e**x is
 * a power of two, an entry of a table and a short polynomial. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

/* Beyond this the result is far out of range either way. */
#define LARGEST_POWER 2000.0

static inline Pair exponential_in_range(double x, double tail, int *exponent) {
    double sum = rounded_sum(x * (16 / LOG_2), ROUNDER), n = unrounded(sum);
    long steps = (long)(bits_of(sum) - bits_of(ROUNDER - 0x1p16)); /* positive */
    double near = n * (LOG_2_HEAD / 16);
    double rest = rounded_sum(lower_difference(x, near), n * (-LOG_2_TAIL / 16));
    double r = normalised(upper_difference(x, near)) + (tail == 0 ? rest : rest + tail);
    const double *c = exp_coefficients, *power = sixteenth_powers + 2 * (small)(steps & 15);
    double z = r * r;
    double series = rounded_sum(rounded_sum(c[0], c[1] * r),
                                z * rounded_sum(rounded_sum(c[2], c[3] * r), z * c[4]));
    *exponent = (steps >> 4) - (1 << 12);
    return (Pair){power[0],
                  rounded_sum(rounded_sum(power[1], power[0] * r), power[0] * z * series)};
}

Pair exponential_pair(Pair x, int *exponent) {
    if (is_less(LARGEST_POWER, absolute(x.head))) {
        x = pair_of(signed_by(LARGEST_POWER, sign_of(x.head)));
    }
    return exponential_in_range(x.head, x.tail, exponent);
}

double rounded_and_scaled(Pair value, int exponent) {
    double result = scaled(rounded(value), exponent);
    if (is_special(result)) {
        fatal(TEXT("THE RESULT OF A FUNCTION OR POWER IS TOO LARGE FOR THE MACHINE."));
    }
    return result;
}

static double exponential(double x) {
    int exponent;
    if (rarely(is_less(670.0, absolute(x)))) {
        int far_exponent;
        Pair value = exponential_pair(pair_of(x), &far_exponent);
        return rounded_and_scaled(value, far_exponent);
    }
    double value = rounded(exponential_in_range(x, 0, &exponent));
    return value * power_of_two(exponent);
}
QUICKLY_OF_REAL(exponential, "EXP")

void hyperbolic_pairs(double x, Pair *sinh, Pair *cosh, int *exponent) {
    double size = absolute(x);
    Pair grown = tidy(exponential_pair(pair_of(size), exponent)), shrunk = {0, 0};
    if (*exponent < 32) {
        shrunk = pair_divide(pair_of(power_of_two(-2 * *exponent)), grown);
    }
    *cosh = pair_add(grown, shrunk);
    if (is_less(size, 0.5)) {
        double z = x * x;
        *sinh = exact_sum(2 * x, 2 * x * z * polynomial(z, sinh_coefficients, SINH_TERMS));
    } else {
        *sinh = pair_signed_by(pair_add(grown, pair_negated(shrunk)), sign_of(x));
    }
    --*exponent;
}

static double hyperbolic_sine(double x) {
    Pair sinh, cosh;
    int exponent;
    hyperbolic_pairs(x, &sinh, &cosh, &exponent);
    return rounded_and_scaled(sinh, exponent);
}
OF_REAL(double, hyperbolic_sine, "SINH")

static double hyperbolic_cosine(double x) {
    Pair sinh, cosh;
    int exponent;
    hyperbolic_pairs(x, &sinh, &cosh, &exponent);
    return rounded_and_scaled(cosh, exponent);
}
OF_REAL(double, hyperbolic_cosine, "COSH")

static double hyperbolic_tangent(double x) {
    if (is_less(absolute(x), 0x1p-25)) {
        return x;
    }
    Pair sinh, cosh;
    int exponent;
    hyperbolic_pairs(x, &sinh, &cosh, &exponent);
    return rounded(pair_divide(sinh, cosh));
}
OF_REAL(double, hyperbolic_tangent, "TANH")
