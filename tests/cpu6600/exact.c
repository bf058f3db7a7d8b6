#include "tests/cpu6600/exact.h"

Exact exact(uint64_t value) {
    Exact result = {0};
    for (int n = 0; value; n++, value /= 2) {
        result.bit[n] = value % 2;
    }
    return result;
}

uint64_t exact_field(Exact a, int lowest, int count) {
    uint64_t value = 0;
    for (int n = lowest + count - 1; n >= lowest; n--) {
        value = 2 * value + a.bit[n];
    }
    return value;
}

Exact exact_scaled(Exact a, int power) {
    Exact result = {0};
    for (int n = 0; n < EXACT_BITS; n++) {
        if (n - power >= 0 && n - power < EXACT_BITS) {
            result.bit[n] = a.bit[n - power];
        }
    }
    return result;
}

bool exact_is_less(Exact a, Exact b) {
    int n = EXACT_BITS - 1;
    while (n > 0 && a.bit[n] == b.bit[n]) {
        n--;
    }
    return a.bit[n] < b.bit[n];
}

Exact exact_sum(Exact a, Exact b) {
    int carry = 0;
    for (int n = 0; n < EXACT_BITS; n++) {
        int column = a.bit[n] + b.bit[n] + carry;
        a.bit[n] = column % 2;
        carry = column / 2;
    }
    return a;
}

Exact exact_difference(Exact a, Exact b) {
    int borrow = 0;
    for (int n = 0; n < EXACT_BITS; n++) {
        int column = 2 + a.bit[n] - b.bit[n] - borrow;
        a.bit[n] = column % 2;
        borrow = column < 2;
    }
    return a;
}

Exact exact_product(Exact a, Exact b) {
    Exact result = {0};
    for (int n = 0; n < EXACT_BITS; n++) {
        if (b.bit[n]) {
            result = exact_sum(result, exact_scaled(a, n));
        }
    }
    return result;
}

Exact exact_quotient(Exact a, Exact b) {
    Exact result = {0};
    Exact rest = {0};
    for (int n = EXACT_BITS - 1; n >= 0; n--) {
        rest = exact_scaled(rest, 1);
        rest.bit[0] = a.bit[n];
        if (!exact_is_less(rest, b)) {
            rest = exact_difference(rest, b);
            result.bit[n] = 1;
        }
    }
    return result;
}
