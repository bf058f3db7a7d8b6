#include "tests/cpu6600/model.h"

#include <stdlib.h>

#include "tests/cpu6600/exact.h"

#define POWER(n) (UINT64_C(1) << (n))
#define ALL_ONES(bits) (POWER(bits) - 1)
#define INDEFINITE UINT64_C(017770000000000000000)
#define PLUS_INFINITE UINT64_C(037770000000000000000)
#define MINUS_INFINITE UINT64_C(040000000000000000000)

enum { MOST_EXPONENT = 01777 };

/* ---- Whole numbers in ones' complement ---- */

static bool is_minus(uint64_t word, int bits) {
    return word >= POWER(bits - 1);
}

static uint64_t negated(uint64_t word, int bits) {
    return ALL_ONES(bits) - word;
}

static int64_t value_of(uint64_t word, int bits) {
    return is_minus(word, bits) ? -(int64_t)negated(word, bits) : (int64_t)word;
}

/* The sum modulo 2 to the `bits` less one. It is minus zero only if both operands are. */
static uint64_t integer_sum(uint64_t a, uint64_t b, int bits) {
    return a == ALL_ONES(bits) && b == a ? a : (a + b) % ALL_ONES(bits);
}

/* ---- Bits ---- */

static uint64_t by_truth_table(int opcode, uint64_t xj, uint64_t xk) {
    /* By the low digit of the opcode; the columns are Xj, Xk = 00, 01, 10 and 11. */
    static const char *const TABLES[] = {"0011", "0001", "0111", "0110",
                                         "1010", "0010", "1011", "1001"};
    Exact j = exact(xj);
    Exact k = exact(xk);
    for (int n = 0; n < 60; n++) {
        j.bit[n] = TABLES[opcode % 8][2 * j.bit[n] + k.bit[n]] == '1';
    }
    return exact_field(j, 0, 60);
}

static uint64_t rotated_left(uint64_t word, int count) {
    Exact twice = exact_sum(exact_scaled(exact(word), 60), exact(word));
    return exact_field(twice, 60 - count % 60, 60);
}

static uint64_t shifted_right(uint64_t word, int count) {
    Exact bits = exact(word);
    for (int n = 60; n < EXACT_BITS; n++) {
        bits.bit[n] = bits.bit[59];
    }
    return exact_field(bits, count, 60);
}

static uint64_t shifted_by_b(uint64_t word, uint64_t b, bool left_if_plus) {
    int64_t count = llabs(value_of(b, 18));
    if (is_minus(b, 18) != left_if_plus) {
        return rotated_left(word, (int)(count % 64));
    }
    return count % 2048 < 64 ? shifted_right(word, (int)(count % 2048)) : 0;
}

static uint64_t ones_in(uint64_t word) {
    uint64_t count = 0;
    for (; word; word /= 2) {
        count += word % 2;
    }
    return count;
}

/* ---- Floating point: the value is the coefficient times 2 to the exponent ---- */

typedef enum Kind { ORDINARY, ZERO, INFINITE, UNDEFINED } Kind;

typedef struct Real {
    Kind kind;
    bool minus;
    int exponent;
    Exact coefficient;
} Real;

static Real real_of(uint64_t word) {
    Real real = {.minus = is_minus(word, 60)};
    uint64_t magnitude = real.minus ? negated(word, 60) : word;
    uint64_t field = magnitude / POWER(48);
    real.coefficient = exact(magnitude % POWER(48));
    real.exponent = (int)value_of((field + 02000) % 04000, 11);
    if (field == 0) {
        real.kind = ZERO;
    } else if (field == 03777) {
        real.kind = INFINITE;
    } else if (field == 01777) {
        real.kind = UNDEFINED;
    }
    return real;
}

static uint64_t infinity(bool minus) {
    return minus ? MINUS_INFINITE : PLUS_INFINITE;
}

static uint64_t word_of(bool minus, int exponent, uint64_t coefficient) {
    if (abs(exponent) > MOST_EXPONENT) {
        return exponent > 0 ? infinity(minus) : 0;
    }
    uint64_t field = exponent < 0 ? 01777 + exponent : 02000 + exponent;
    uint64_t magnitude = field * POWER(48) + coefficient;
    return minus ? negated(magnitude, 60) : magnitude;
}

static bool is_normalised(const Real *real) {
    return real->coefficient.bit[47];
}

typedef enum Form { UPPER, LOWER, ROUNDED } Form;

/* `wide` has 96 bits, and `exponent` goes with the lowest. */
static uint64_t half_of(Form form, bool minus, int exponent, Exact wide) {
    int lowest = form == LOWER ? 0 : 48;
    return word_of(minus, exponent + lowest, exact_field(wide, lowest, 48));
}

/* The operand in units of 2 to the `unit`, with half a unit of its own if it is rounded. */
static Exact aligned(const Real *real, bool rounded, int unit) {
    Exact halves = exact_sum(exact_scaled(real->coefficient, 1), exact(rounded));
    return exact_scaled(halves, real->exponent - 1 - unit);
}

static uint64_t real_sum(Form form, Real a, Real b) {
    if (a.kind == UNDEFINED || b.kind == UNDEFINED ||
        (a.kind == INFINITE && b.kind == INFINITE && a.minus != b.minus)) {
        return INDEFINITE;
    }
    if (a.kind == INFINITE || b.kind == INFINITE) {
        return infinity(a.kind == INFINITE ? a.minus : b.minus);
    }
    if (a.exponent < b.exponent) {
        return real_sum(form, b, a);
    }
    int unit = a.exponent - 48;
    bool both = a.minus != b.minus || (is_normalised(&a) && is_normalised(&b));
    Exact x = aligned(&a, form == ROUNDED, unit);
    Exact y = aligned(&b, form == ROUNDED && both, unit);
    if (a.minus == b.minus) {
        Exact sum = exact_sum(x, y);
        return half_of(form, a.minus, unit + sum.bit[96], exact_scaled(sum, -sum.bit[96]));
    }
    if (exact_is_less(x, y)) {
        return half_of(form, b.minus, unit, exact_difference(y, x));
    }
    return half_of(form, a.minus && exact_is_less(y, x), unit, exact_difference(x, y));
}

static uint64_t real_product(Form form, Real a, Real b) {
    bool minus = a.minus != b.minus;
    bool zero = a.kind == ZERO || b.kind == ZERO;
    bool infinite = a.kind == INFINITE || b.kind == INFINITE;
    if (a.kind == UNDEFINED || b.kind == UNDEFINED || (zero && infinite)) {
        return INDEFINITE;
    }
    if (infinite) {
        return infinity(minus);
    }
    bool normalised = is_normalised(&a) && is_normalised(&b);
    Exact product = exact_product(a.coefficient, b.coefficient);
    product = exact_sum(product, exact(form == ROUNDED ? POWER(46) : 0));
    if (a.kind == ZERO && b.kind == ZERO && !normalised) { /* integer multiply */
        uint64_t half = exact_field(product, form == LOWER ? 0 : 48, 48);
        return minus ? negated(half, 60) : half;
    }
    int shift = normalised && !product.bit[95];
    return zero ? 0
                : half_of(form, minus, a.exponent + b.exponent - shift,
                          exact_scaled(product, shift));
}

static uint64_t real_quotient(Form form, Real a, Real b) {
    bool minus = a.minus != b.minus;
    if (a.kind == UNDEFINED || b.kind == UNDEFINED || (a.kind == b.kind && a.kind != ORDINARY)) {
        return INDEFINITE;
    }
    if (a.kind == INFINITE || b.kind == ZERO) {
        return infinity(minus);
    }
    if (a.kind == ZERO || b.kind == INFINITE) {
        return 0;
    }
    if (!exact_is_less(a.coefficient, exact_scaled(b.coefficient, 1))) {
        return INDEFINITE;
    }
    Exact dividend = exact_scaled(a.coefficient, 48);
    dividend = exact_sum(dividend, exact(form == ROUNDED ? 02525252525252525 : 0));
    Exact quotient = exact_quotient(dividend, b.coefficient);
    int shift = !exact_is_less(a.coefficient, b.coefficient);
    return word_of(minus, a.exponent - b.exponent - 48 + shift, exact_field(quotient, shift, 48));
}

static Results normalised_of(uint64_t word, bool rounded) {
    Real real = real_of(word);
    if (real.kind == INFINITE || real.kind == UNDEFINED) {
        return (Results){word, 0};
    }
    Exact halves = exact_sum(exact_scaled(real.coefficient, 1), exact(rounded));
    int count = 0;
    for (; count < 48 && !halves.bit[48]; count++) {
        halves = exact_scaled(halves, 1);
    }
    uint64_t result = word_of(real.minus, real.exponent - count, exact_field(halves, 1, 48));
    return (Results){halves.bit[48] ? result : 0, (uint64_t)count};
}

static Results unpacked(uint64_t word) {
    Real real = real_of(word);
    uint64_t coefficient = exact_field(real.coefficient, 0, 48);
    bool below_zero = real.exponent < 0 || real.kind == UNDEFINED; /* that is minus zero */
    uint64_t exponent = (uint64_t)abs(real.exponent);
    return (Results){real.minus ? negated(coefficient, 60) : coefficient,
                     below_zero ? negated(exponent, 18) : exponent};
}

static uint64_t packed(uint64_t word, uint64_t b) {
    Real real = real_of(word);
    uint64_t magnitude = (b + 02000) % 04000 * POWER(48) + exact_field(real.coefficient, 0, 48);
    return real.minus ? negated(magnitude, 60) : magnitude;
}

/* ---- Instructions ---- */

static uint64_t increment(int opcode, const Operands *in) {
    uint64_t x = in->xj % POWER(18);
    uint64_t minus_b = negated(in->bk, 18);
    const uint64_t terms[8][2] = {{in->aj, in->k},  {in->bj, in->k},  {x, in->k},
                                  {x, in->bk},      {in->aj, in->bk}, {in->aj, minus_b},
                                  {in->bj, in->bk}, {in->bj, minus_b}};
    uint64_t sum = integer_sum(terms[opcode % 8][0], terms[opcode % 8][1], 18);
    return opcode >= 070 && is_minus(sum, 18) ? negated(negated(sum, 18), 60) : sum;
}

static uint64_t sole_result(int opcode, const Operands *in) {
    Real j = real_of(in->xj);
    Real k = real_of(in->xk);
    Real minus_k = real_of(negated(in->xk, 60));
    /* clang-format off */
    switch (opcode) {
    case 020: return rotated_left(in->xi, in->jk);
    case 021: return shifted_right(in->xi, in->jk);
    case 022: return shifted_by_b(in->xk, in->bj, true);
    case 023: return shifted_by_b(in->xk, in->bj, false);
    case 027: return packed(in->xk, in->bj);
    case 030: return real_sum(UPPER, j, k);
    case 031: return real_sum(UPPER, j, minus_k);
    case 032: return real_sum(LOWER, j, k);
    case 033: return real_sum(LOWER, j, minus_k);
    case 034: return real_sum(ROUNDED, j, k);
    case 035: return real_sum(ROUNDED, j, minus_k);
    case 036: return integer_sum(in->xj, in->xk, 60);
    case 037: return integer_sum(in->xj, negated(in->xk, 60), 60);
    case 040: return real_product(UPPER, j, k);
    case 041: return real_product(ROUNDED, j, k);
    case 042: return real_product(LOWER, j, k);
    case 043: return in->jk == 0 ? 0 : shifted_right(POWER(59), in->jk - 1);
    case 044: return real_quotient(UPPER, j, k);
    case 045: return real_quotient(ROUNDED, j, k);
    case 047: return ones_in(in->xk);
    default:  return opcode < 020 ? by_truth_table(opcode, in->xj, in->xk) : increment(opcode, in);
    }
    /* clang-format on */
}

Results model_execute(int opcode, const Operands *in) {
    if (opcode == 024 || opcode == 025) {
        return normalised_of(in->xk, opcode == 025);
    }
    return opcode == 026 ? unpacked(in->xk) : (Results){sole_result(opcode, in), in->bj};
}
