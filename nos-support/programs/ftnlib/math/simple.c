/* Whole powers, remainders, RANF, and the entries by name of what compilers put in line. */
#include "nos-support/programs/ftnlib/math/entries.h"

static _Noreturn void zero_power(void) {
    fatal(TEXT("ZERO TO A POWER THAT IS NOT POSITIVE."));
}

/* Exact to 59 bits. A power of two may reach the sign, as programs use them for masks. */
ENTRY(int, integer_to_integer, "ITOJ.", (word first, word unused, word second)) {
    (void)unused;
    int base = as_integer(first), power = as_integer(second), result = 1;
    if (base == 0 && power <= 0) {
        zero_power();
    }
    if (base >= -1 && base <= 1) {
        return base == -1 && power % 2 == 0 ? 1 : base;
    }
    if (power < 0) {
        return 0;
    }
    if (base == 2 && power < 60) {
        return (int)rotate_left(1, power);
    }
    for (double size = 1; power > 0; power--) {
        size *= base < 0 ? -base : base;
        if (!is_less(size, 0x1p59)) {
            fatal(TEXT("#**# IS TOO LARGE FOR AN INTEGER."), first, second);
        }
        result = (int)((word)result * (word)(base < 0 ? -base : base));
    }
    return base < 0 && (second & 1) != 0 ? -result : result;
}

/* The products are pairs, so that the result is rounded once, and their exponents are kept apart.
 * An overflow gives infinity, as multiplication would. */
static double real_power(double x, int power) {
    int exponent = binary_exponent(absolute(x));
    Pair base = pair_of(scaled(x, -exponent)), result = base;
    int left = power < 0 ? -power : power, result_exponent = exponent;
    for (left--; left > 0; left >>= 1) {
        if (left & 1) {
            result = pair_multiply(result, base);
            result_exponent += exponent;
        }
        if (left > 1) {
            base = pair_multiply(base, base);
            exponent += exponent;
            if (is_less(absolute(base.head), 0.5)) {
                base = pair_scaled(base, 2);
                exponent--;
            }
        }
    }
    if (power < 0) {
        result = pair_divide(pair_of(1), result);
        result_exponent = -result_exponent;
    }
    return scaled(rounded(result), result_exponent);
}

ENTRY(double, real_to_integer, "XTOI.", (double x, word unused, word second)) {
    (void)unused;
    int power = as_integer(second);
    x = checked(x);
    if (rarely(x == 0) && power <= 0) {
        zero_power();
    }
    if (power == 0 || power == 1 || x == 0) {
        return power == 0 ? 1 : x;
    }
    return power == 2 ? x * x : real_power(x, power);
}

/* Exact: each pass takes away up to 40 bits of the quotient. */
static double real_remainder(double x, double y) {
    double rest = absolute(x), size = absolute(y);
    if (y == 0) {
        fatal(TEXT("REMAINDER OF A DIVISION BY ZERO."));
    }
    while (!is_less(rest, size)) {
        int excess = binary_exponent(rest) - binary_exponent(size) - 40;
        double step = rarely(excess > 0) ? scaled(size, excess) : size;
        Pair product = exact_product(whole_part(upper_quotient(rest, step)), step);
        rest = rounded((Pair){rounded((Pair){rest, -product.head}), -product.tail});
    }
    return x < 0 ? -rest : rest;
}
OF_REALS(double, real_remainder, "AMOD")

OF_REAL(double, nearest_whole, "ANINT")

static int nearest_integer(double x) {
    return (int)nearest_whole(x);
}
OF_REAL(int, nearest_integer, "NINT")

static int integer_size(int value) {
    return value < 0 ? -value : value;
}

static int integer_remainder(int a, int b) {
    if (b == 0) {
        fatal(TEXT("REMAINDER OF A DIVISION BY ZERO."));
    }
    return a % b;
}

static word sign_at(word argument) {
    return sign_of(real_of(*address_in(argument)));
}

static double real_excess(double a, double b) {
    return a > b ? a - b : 0;
}

static int integer_excess(int a, int b) {
    return a > b ? a - b : 0;
}

BY_NAME(double, abs, "ABS", absolute(real_at(list[0])))
BY_NAME(int, iabs, "IABS", integer_size(integer_at(list[0])))
BY_NAME(double, aint, "AINT", whole_part(real_at(list[0])))
BY_NAME(int, mod, "MOD", integer_remainder(integer_at(list[0]), integer_at(list[1])))
BY_NAME(double, sign, "SIGN", signed_by(absolute(real_at(list[0])), sign_at(list[1])))
BY_NAME(word, isign, "ISIGN", (word)integer_size(integer_at(list[0])) ^ sign_at(list[1]))
BY_NAME(double, dim, "DIM", real_excess(real_at(list[0]), real_at(list[1])))
BY_NAME(int, idim, "IDIM", integer_excess(integer_at(list[0]), integer_at(list[1])))
BY_NAME(double, aimag, "AIMAG", two_at(list[0]).second)
BY_NAME(Two, conjg, "CONJG", ((Two){two_at(list[0]).first, -two_at(list[0]).second}))

/* CDC's generator: multiplication modulo 2**48. The seed is kept as a REAL from 0 to 1 that is not
 * normalised, which is the form that RANGET gives. */
#define RANDOM_MULTIPLIER 44485709377909UL
#define RANDOM_EXPONENT ((word)01717 << 48)
static word seed = RANDOM_EXPONENT | 48131768981101UL;

static double next_random(void) {
    double product = lower_product(real_of(seed), real_of((word)02000 << 48 | RANDOM_MULTIPLIER));
    seed = bits_of(product);
    return normalised(product);
}

ENTRY(double, random_by_value, "RANF.", (void)) {
    return next_random();
}

ENTRY(double, random_by_name, "RANF", (void)) {
    return next_random();
}

ENTRY(void, ranset_routine, "RANSET", (const word *list)) {
    seed = RANDOM_EXPONENT | (*address_in(list[0]) & COEFFICIENT) | 1;
}

ENTRY(void, ranget_routine, "RANGET", (const word *list)) {
    *address_in(list[0]) = seed;
}
