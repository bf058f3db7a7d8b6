/* The COMPLEX functions and powers. Each part is carried as a pair and rounded once. */
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

static bool is_zero(Two z) {
    return z.first == 0 && z.second == 0;
}

/* Divides by an even power of two, which it returns, to bring the larger part near 1. */
static int bring_near_one(Two *z) {
    double x = absolute(z->first), y = absolute(z->second);
    int exponent = binary_exponent(is_less(x, y) ? y : x);
    if (exponent > -100 && exponent < 100) {
        return 0;
    }
    exponent -= exponent % 2;
    *z = (Two){scaled(z->first, -exponent), scaled(z->second, -exponent)};
    return exponent;
}

/* a b + c d */
static Pair sum_of_products(double a, double b, double c, double d) {
    return pair_add(exact_product(a, b), exact_product(c, d));
}

static Pair square_of_size(Two z) {
    return sum_of_products(z.first, z.first, z.second, z.second);
}

static double complex_size(Two z) {
    int exponent = bring_near_one(&z);
    return rounded_and_scaled(root_pair(square_of_size(z)), exponent);
}
OF_TWO(double, complex_size, "CABS")

static Two complex_root(Two z) {
    if (is_zero(z)) {
        return z;
    }
    Two near = z;
    int exponent = bring_near_one(&near) / 2;
    Pair sum = pair_add(root_pair(square_of_size(near)), pair_of(absolute(near.first)));
    Pair root = pair_scaled(root_pair(pair_scaled(sum, 0.5)), power_of_two(exponent));
    double larger = rounded(root);
    double smaller = rounded(pair_divide(pair_of(z.second), pair_scaled(root, 2)));
    if (z.first >= 0) {
        return (Two){larger, smaller};
    }
    return (Two){absolute(smaller), signed_by(larger, sign_of(z.second))};
}
OF_TWO(Two, complex_root, "CSQRT")

static double scaled_product(Pair a, Pair b, int exponent) {
    return rounded_and_scaled(pair_multiply(a, b), exponent);
}

static Two exponential_of_pairs(Pair x, Pair y) {
    int exponent;
    Pair size = tidy(exponential_pair(x, &exponent)), sine, cosine;
    circular_pairs(y, &sine, &cosine);
    return (Two){scaled_product(size, cosine, exponent), scaled_product(size, sine, exponent)};
}

static Two complex_exponential(Two z) {
    return exponential_of_pairs(pair_of(z.first), pair_of(z.second));
}
OF_TWO(Two, complex_exponential, "CEXP")

static Pair logarithm_of_size(Two z) {
    if (is_zero(z)) {
        fatal(TEXT("LOGARITHM OF ZERO."));
    }
    int exponent = bring_near_one(&z);
    return pair_scaled(logarithm_pair(square_of_size(z), 2 * exponent), 0.5);
}

static Two complex_logarithm(Two z) {
    double x = rounded(logarithm_of_size(z));
    return (Two){x, rounded(angle_pair(pair_of(z.second), pair_of(z.first)))};
}
OF_TWO(Two, complex_logarithm, "CLOG")

static Two complex_sine_or_cosine(Two z, bool is_cosine) {
    Pair sine, cosine, sinh, cosh;
    int exponent;
    circular_pairs(pair_of(z.first), &sine, &cosine);
    hyperbolic_pairs(z.second, &sinh, &cosh, &exponent);
    if (is_cosine) {
        return (Two){scaled_product(cosine, cosh, exponent), -scaled_product(sine, sinh, exponent)};
    }
    return (Two){scaled_product(sine, cosh, exponent), scaled_product(cosine, sinh, exponent)};
}

static Two complex_sine(Two z) {
    return complex_sine_or_cosine(z, false);
}
OF_TWO(Two, complex_sine, "CSIN")

static Two complex_cosine(Two z) {
    return complex_sine_or_cosine(z, true);
}
OF_TWO(Two, complex_cosine, "CCOS")

typedef struct ComplexPair {
    Pair x, y;
} ComplexPair;

static void multiply_pairs(ComplexPair *a, const ComplexPair *b) {
    Pair x = pair_add(pair_multiply(a->x, b->x), pair_negated(pair_multiply(a->y, b->y)));
    a->y = pair_add(pair_multiply(a->x, b->y), pair_multiply(a->y, b->x));
    a->x = x;
}

/* The products are pairs, so that each part is rounded once. */
ENTRY(Two, complex_to_integer, "ZTOI.", (double x, double y, word second)) {
    Two z = checked_two(x, y);
    int power = as_integer(second);
    if (is_zero(z) && power <= 0) {
        fatal(TEXT("ZERO TO A POWER THAT IS NOT POSITIVE."));
    }
    ComplexPair result = {{1, 0}, {0, 0}}, base = {{z.first, 0}, {z.second, 0}};
    if (power < 0) {
        double scale = scaled(1, -bring_near_one(&z));
        Pair square = square_of_size(z);
        base.x = pair_scaled(pair_divide(pair_of(z.first), square), scale);
        base.y = pair_scaled(pair_divide(pair_of(-z.second), square), scale);
    }
    for (int left = power < 0 ? -power : power; left > 0; left >>= 1) {
        if (left & 1) {
            multiply_pairs(&result, &base);
        }
        if (left > 1) {
            multiply_pairs(&base, &base);
        }
    }
    return (Two){rounded(result.x), rounded(result.y)};
}

static Two complex_power(Two z, Two w) {
    if (is_zero(z) && w.first > 0) {
        return z;
    }
    Pair size = logarithm_of_size(z), angle = angle_pair(pair_of(z.second), pair_of(z.first));
    Pair x =
        pair_add(pair_multiply(size, pair_of(w.first)), pair_multiply(angle, pair_of(-w.second)));
    Pair y =
        pair_add(pair_multiply(size, pair_of(w.second)), pair_multiply(angle, pair_of(w.first)));
    return exponential_of_pairs(x, y);
}
TWOS_BY_VALUE(complex_power, "ZTOZ")
