/* The DOUBLE PRECISION functions that need no series. */
#include "nos-support/programs/ftnlib/math/wide.h"

/* The form that DXi leaves. */
static Two double_from_sum(double a, double b) {
    Pair sum = exact_sum(a, b);
    return (Two){upper_sum(sum.head, sum.tail), lower_sum(sum.head, sum.tail)};
}

static Two negated(Two x) {
    return (Two){-x.first, -x.second};
}

static Pair pair_from(Two x) {
    return (Pair){x.first, x.second};
}

static Two double_from_pair(Pair x) {
    return double_from_sum(x.head, x.tail);
}

static Two double_sum(Two x, Two y) {
    return double_from_pair(pair_add(pair_from(x), pair_from(y)));
}

static Two product_of_reals(double x, double y) {
    return (Two){upper_product(x, y), lower_product(x, y)};
}
OF_REALS(Two, product_of_reals, "DPROD")

static Two with_sign_of(Two x, Two y) {
    return double_from_pair(pair_signed_by(pair_from(x), sign_of(x.first) ^ sign_of(y.first)));
}
OF_TWOS(with_sign_of, "DSIGN")
BY_NAME(Two, dabs, "DABS", with_sign_of(two_at(list[0]), (Two){1, 0}))

static Two double_excess(Two x, Two y) {
    Two excess = double_sum(x, negated(y));
    return excess.first > 0 ? excess : (Two){0, 0};
}
OF_TWOS(double_excess, "DDIM")

/* The halves have one sign, so the lower is whole only where the upper is. */
static Two double_whole_part(Two x) {
    return double_from_sum(whole_part(x.first), whole_part(x.second));
}
OF_TWO(Two, double_whole_part, "DINT")

static double fraction_of(double x) {
    return normalised(upper_difference(x, whole_part(x)));
}

static Two double_nearest_whole(Two x) {
    Two whole = double_whole_part(x);
    double fraction = upper_sum(fraction_of(x.first), fraction_of(x.second));
    if (is_less(absolute(normalised(fraction)), 0.5)) {
        return whole;
    }
    return double_sum(whole, (Two){signed_by(1.0, sign_of(x.first)), 0});
}
OF_TWO(Two, double_nearest_whole, "DNINT")

static int integer_part(Two x) {
    return (int)x.first + (int)x.second;
}
OF_TWO(int, integer_part, "IDINT")

static int integer_nearest(Two x) {
    Two whole = double_nearest_whole(x);
    return integer_part((Two){whole.first, normalised(whole.second)});
}
OF_TWO(int, integer_nearest, "IDNINT")

/* Exact. Each pass takes away up to 40 bits of the quotient, and may take one divisor too many. */
static Two double_remainder(Two x, Two y) {
    if (y.first == 0) {
        fatal(TEXT("REMAINDER OF A DIVISION BY ZERO."));
    }
    Wide rest, size;
    wide_from_double(&rest, x);
    wide_from_double(&size, y);
    rest.negative = size.negative = false;
    while (!is_wide_zero(&rest) && rest.exponent >= size.exponent && !rest.negative) {
        Wide step = size, product;
        step.exponent = rest.exponent - 40 > size.exponent ? rest.exponent - 40 : size.exponent;
        double times =
            real_from_wide(&rest, -step.exponent) / real_from_wide(&step, -step.exponent);
        product = step;
        wide_multiply_real(&product, times < 1 ? 1 : whole_part(times));
        wide_subtract(&rest, &product);
        if (rest.negative && step.exponent > size.exponent) {
            wide_add(&rest, &step);
        }
    }
    if (rest.negative) {
        wide_add(&rest, &size);
    }
    rest.negative = x.first < 0;
    return double_from_wide(&rest);
}
OF_TWOS(double_remainder, "DMOD")

static Two double_root(Two x) {
    if (x.first < 0) {
        fatal(TEXT("SQRT OF A NEGATIVE NUMBER."));
    }
    Wide root;
    wide_from_double(&root, x);
    wide_root(&root);
    return double_from_wide(&root);
}
OF_TWO(Two, double_root, "DSQRT")

ENTRY(Two, double_to_integer, "DTOI.", (double upper, double lower, word second)) {
    enum { FAR_OUT_OF_RANGE = 10000 };
    int power = as_integer(second);
    Wide x, result, one;
    wide_from_double(&x, checked_two(upper, lower));
    if (is_wide_zero(&x) && power <= 0) {
        fatal(TEXT("ZERO TO A POWER THAT IS NOT POSITIVE."));
    }
    wide_from_real(&one, 1);
    result = one;
    for (int left = power < 0 ? -power : power; left > 0; left >>= 1) {
        if (left & 1) {
            wide_multiply(&result, &x);
        }
        if (left > 1 && x.exponent < FAR_OUT_OF_RANGE && x.exponent > -FAR_OUT_OF_RANGE) {
            wide_multiply(&x, &x);
        }
    }
    if (power < 0) {
        wide_divide(&one, &result);
    }
    return double_from_wide(power < 0 ? &one : &result);
}
