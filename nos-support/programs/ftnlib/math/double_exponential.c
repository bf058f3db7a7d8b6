/* DEXP, DLOG, DLOG10, the hyperbolic functions and D**D, by Taylor's series. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/wide.h"

/* Replaces x by e**r - 1, where r is x less the nearest multiple of log 2, and returns which. */
static int reduced_growth(Wide *x) {
    enum { LARGEST_EXPONENT = 11, TERMS = 22 };
    if (!is_wide_zero(x) && x->exponent > LARGEST_EXPONENT) {
        x->exponent = LARGEST_EXPONENT; /* still far out of range */
    }
    double twos = nearest_whole(real_from_wide(x, 0) * (1 / LOG_2));
    Wide part = wide_log_2;
    wide_multiply_real(&part, twos);
    wide_subtract(x, &part);
    part = *x;
    wide_series(&part, reciprocal_factorials, 1, TERMS);
    wide_multiply(&part, x);
    wide_add(x, &part);
    return (int)twos;
}

static void wide_exponential(Wide *x) {
    int twos = reduced_growth(x);
    wide_add_real(x, 1);
    x->exponent += twos;
}

static Two double_exponential(Two value) {
    Wide x;
    wide_from_double(&x, value);
    wide_exponential(&x);
    return double_from_wide(&x);
}
OF_TWO(Two, double_exponential, "DEXP")

/* With g for e**|x| - 1, sinh is half of g + g/(g+1), which does not cancel near zero. */
static void hyperbolic(Two value, Wide *sinh, Wide *cosh) {
    wide_from_double(sinh, value);
    sinh->negative = false;
    int twos = reduced_growth(sinh);
    *cosh = *sinh;
    wide_add_real(cosh, 1);
    if (twos != 0) {
        cosh->exponent += twos;
        *sinh = *cosh;
        wide_add_real(sinh, -1);
    }
    Wide ratio = *sinh;
    wide_divide(&ratio, cosh);
    wide_add(sinh, &ratio);
    sinh->exponent--;
    wide_subtract(cosh, sinh);
    sinh->negative = value.first < 0;
}

static Two double_sinh(Two value) {
    Wide sinh, cosh;
    hyperbolic(value, &sinh, &cosh);
    return double_from_wide(&sinh);
}
OF_TWO(Two, double_sinh, "DSINH")

static Two double_cosh(Two value) {
    Wide sinh, cosh;
    hyperbolic(value, &sinh, &cosh);
    return double_from_wide(&cosh);
}
OF_TWO(Two, double_cosh, "DCOSH")

static Two double_tanh(Two value) {
    Wide sinh, cosh;
    hyperbolic(value, &sinh, &cosh);
    wide_divide(&sinh, &cosh);
    return double_from_wide(&sinh);
}
OF_TWO(Two, double_tanh, "DTANH")

/* With x scaled to within a factor of root 2 of one, log x is 2 atanh((x - 1) / (x + 1)). */
static void wide_logarithm(Wide *x) {
    enum { TERMS = 21 };
    if (is_wide_zero(x) || x->negative) {
        fatal(TEXT("LOGARITHM OF ZERO OR OF A NEGATIVE NUMBER."));
    }
    int twos = x->exponent - (real_from_wide(x, -x->exponent) < 0.7071);
    x->exponent -= twos;
    Wide part = *x;
    wide_add_real(x, -1);
    wide_add_real(&part, 1);
    wide_divide(x, &part);
    part = *x;
    wide_multiply(&part, x);
    wide_series(&part, reciprocal_odds, 1, TERMS);
    wide_multiply(&part, x);
    wide_add(x, &part);
    x->exponent++;
    part = wide_log_2;
    wide_multiply_real(&part, twos);
    wide_add(x, &part);
}

static Two double_logarithm(Two value) {
    Wide x;
    wide_from_double(&x, value);
    wide_logarithm(&x);
    return double_from_wide(&x);
}
OF_TWO(Two, double_logarithm, "DLOG")

static Two double_common_logarithm(Two value) {
    Wide x;
    wide_from_double(&x, value);
    wide_logarithm(&x);
    wide_multiply(&x, &wide_log10_of_e);
    return double_from_wide(&x);
}
OF_TWO(Two, double_common_logarithm, "DLOG10")

static bool is_whole(Two value, double factor) {
    return whole_part(value.first * factor) == value.first * factor &&
           whole_part(value.second * factor) == value.second * factor;
}

static Two double_power(Two base, Two power) {
    if (base.first == 0 && power.first > 0) {
        return base;
    }
    if (base.first == 0) {
        fatal(TEXT("ZERO TO A POWER THAT IS NOT POSITIVE."));
    }
    if (base.first < 0 && !is_whole(power, 1)) {
        fatal(TEXT("A NEGATIVE NUMBER TO A POWER THAT IS NOT WHOLE."));
    }
    Wide x, y;
    wide_from_double(&x, base);
    wide_from_double(&y, power);
    x.negative = false;
    wide_logarithm(&x);
    wide_multiply(&x, &y);
    wide_exponential(&x);
    x.negative = base.first < 0 && !is_whole(power, 0.5);
    return double_from_wide(&x);
}
TWOS_BY_VALUE(double_power, "DTOD")
