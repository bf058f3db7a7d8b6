/* Arithmetic on pairs. */
#include "nos-support/programs/ftnlib/math/real.h"

Pair pair_add(Pair a, Pair b) {
    Pair sum = exact_sum(a.head, b.head);
    return exact_sum(sum.head, sum.tail + (a.tail + b.tail));
}

Pair pair_multiply(Pair a, Pair b) {
    Pair product = exact_product(a.head, b.head);
    return exact_sum(product.head, product.tail + (a.head * b.tail + a.tail * b.head));
}

Pair pair_divide(Pair a, Pair b) {
    double quotient = upper_quotient(a.head, b.head);
    Pair product = exact_product(quotient, b.head);
    double rest = rounded((Pair){a.head, -product.head}) + (a.tail - product.tail);
    return exact_sum(quotient, (rest - quotient * b.tail) / b.head);
}

double scaled(double value, int exponent) {
    if (value == 0) {
        return 0;
    }
    exponent += binary_exponent(absolute(value));
    if (exponent < LEAST_EXPONENT) {
        return 0;
    }
    word size = INFINITE;
    if (exponent <= GREATEST_EXPONENT) {
        size = bits_of(power_of_two(exponent - 1)) | (bits_of(absolute(value)) & COEFFICIENT);
    }
    return signed_by(real_of(size), sign_of(value));
}

double polynomial(double x, const double *coefficients, small count) {
    double sum = coefficients[--count];
    while (count > 0) {
        sum = sum * x + coefficients[--count];
    }
    return sum;
}
