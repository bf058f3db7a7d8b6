/* SQRT. A line through a 32nd of the range gives 13 bits, and two steps of Newton's method the
 * rest. For a pair, the second step works on the exact residue. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

/* The root of x, which is from 1 to 4. `line` is its index in root_lines. */
static inline Pair root_in_range(double x, double tail, small line) {
    double guess = rounded_sum(root_lines[2 * line], root_lines[2 * line + 1] * x);
    double root = rounded_sum(guess, upper_quotient(x, guess)) * 0.5;
    double half_reciprocal = upper_quotient(0.5, root);
    double square = upper_product(root, root);
    double rest = rounded_sum(lower_difference(x, square), tail - lower_product(root, root));
    return (Pair){root, (normalised(upper_difference(x, square)) + rest) * half_reciprocal};
}

/* x is from 1 to 4 times the square of two to this. */
static inline small half_exponent(double x) {
    enum { MAKES_POSITIVE = 1024 };
    return (small)((binary_exponent(x) - 1 + MAKES_POSITIVE) >> 1) - MAKES_POSITIVE / 2;
}

static inline small line_for(double x) {
    return (small)((word)((binary_exponent(x) + 1023) & 1) << 4 | (bits_of(x) >> 43 & 017));
}

static inline double in_range(double x, small line) {
    return real_of((bits_of(1.0) + ((word)(line >> 4) << 48)) | (bits_of(x) & COEFFICIENT));
}

Pair root_pair(Pair x) {
    if (x.head == 0) {
        return x;
    }
    small half = half_exponent(x.head), line = line_for(x.head);
    Pair root = root_in_range(in_range(x.head, line), scaled(x.tail, -2 * half), line);
    return pair_scaled(tidy(root), power_of_two(half));
}

/* The halving of the first step is left to the second. */
static double square_root(double x) {
    if (rarely(x <= 0)) {
        if (x < 0) {
            fatal(TEXT("SQRT OF A NEGATIVE NUMBER."));
        }
        return 0;
    }
    small line = line_for(x);
    double scale = power_of_two(half_exponent(x));
    double guess =
        rounded_sum(root_lines[2 * line], root_lines[2 * line + 1] * in_range(x, line)) * scale;
    double twice = rounded_sum(guess, upper_quotient(x, guess));
    return rounded_sum(twice * 0.25, x / twice);
}
QUICKLY_OF_REAL(square_root, "SQRT")
