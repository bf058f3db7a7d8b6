/* Arithmetic on Wide numbers. Results are truncated. */
#include "nos-support/programs/ftnlib/math/wide.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

#define LIMB_MASK ((1L << LIMB_BITS) - 1)
#define PACKED ((word)02000 << 48)

/* The two limbs of a product, given one factor doubled and both packed. */
static inline long upper_limb(double doubled, double b) {
    return (long)(bits_of(upper_product(doubled, b)) & COEFFICIENT);
}

static inline long lower_limb(double doubled, double b) {
    return (long)(bits_of(lower_product(doubled, b)) & COEFFICIENT) >> 1;
}

static inline double packed(long limb) {
    return real_of((word)limb | PACKED);
}

static inline Fraction carried(long high, long middle, long low) {
    middle += low >> LIMB_BITS;
    return (Fraction){high + (middle >> LIMB_BITS), middle & LIMB_MASK, low & LIMB_MASK};
}

/* Each limb of the result is less than 2**50, and not yet carried. */
static inline Fraction raw_product(const Fraction *a, Fraction b) {
    double a0 = packed(a->high << 1), a1 = packed(a->middle << 1), a2 = packed(a->low << 1);
    double b0 = packed(b.high), b1 = packed(b.middle), b2 = packed(b.low);
    return (Fraction){upper_limb(a0, b0),
                      lower_limb(a0, b0) + upper_limb(a0, b1) + upper_limb(a1, b0),
                      lower_limb(a0, b1) + lower_limb(a1, b0) + upper_limb(a0, b2) +
                          upper_limb(a1, b1) + upper_limb(a2, b0)};
}

/* Borrows ahead, so that no limb but the high one can be negative. */
static inline Fraction difference(Fraction a, Fraction b) {
    return carried(a.high - b.high - 8, a.middle - b.middle + 8 * LIMB_MASK,
                   a.low - b.low + (8L << LIMB_BITS));
}

static void shift_right(Fraction *f, int places) {
    for (places = places < 3 * LIMB_BITS ? places : 3 * LIMB_BITS; places >= LIMB_BITS;
         places -= LIMB_BITS) {
        *f = (Fraction){0, f->high, f->middle};
    }
    small down = places, up = LIMB_BITS - down;
    long out = (1L << down) - 1;
    *f = (Fraction){f->high >> down, (f->high & out) << up | f->middle >> down,
                    (f->middle & out) << up | f->low >> down};
}

/* The high limb may have one bit too many. */
static void normalise(Wide *x) {
    Fraction *f = &x->fraction;
    if (f->high >> (LIMB_BITS - 1) == 1) {
        return;
    }
    if (f->high >> LIMB_BITS != 0) {
        shift_right(f, 1);
        x->exponent++;
        return;
    }
    if ((f->high | f->middle | f->low) == 0) {
        x->negative = false;
        return;
    }
    for (; f->high == 0; x->exponent -= LIMB_BITS) {
        *f = (Fraction){f->middle, f->low, 0};
    }
    small down = binary_exponent((double)f->high), up = LIMB_BITS - down;
    long kept = (1L << down) - 1;
    *f = (Fraction){f->high << up | f->middle >> down, (f->middle & kept) << up | f->low >> down,
                    (f->low & kept) << up};
    x->exponent -= up;
}

void wide_from_real(Wide *x, double value) {
    long coefficient = (long)(bits_of(absolute(value)) & COEFFICIENT);
    *x = (Wide){value < 0,
                binary_exponent(absolute(value)),
                {coefficient >> 1, (coefficient & 1) << (LIMB_BITS - 1), 0}};
}

void wide_from_double(Wide *x, Two value) {
    wide_from_real(x, value.first);
    int gap = x->exponent - 48 - binary_exponent(absolute(value.second));
    if (value.second == 0) {
        return;
    }
    if (gap < 0 || gap >= 48 || (value.second < 0) != x->negative) { /* not as DXi leaves it */
        wide_add_real(x, value.second);
        return;
    }
    long lower = (long)(bits_of(absolute(value.second)) & COEFFICIENT);
    Fraction rest = {0, lower >> 2, (lower & 3) << (LIMB_BITS - 2)};
    shift_right(&rest, gap);
    x->fraction.middle |= rest.middle;
    x->fraction.low = rest.low;
}

double real_from_wide(const Wide *x, int exponent) {
    double size = scaled(x->fraction.high, x->exponent - LIMB_BITS + exponent);
    return x->negative ? -size : size;
}

Two double_from_wide(const Wide *x) {
    enum { DROPPED = 3 * LIMB_BITS - 96 };
    Wide y = *x;
    if (is_wide_zero(x) || x->exponent < LEAST_EXPONENT) {
        return (Two){0, 0};
    }
    y.fraction =
        carried(y.fraction.high, y.fraction.middle, y.fraction.low + (1L << (DROPPED - 1)));
    normalise(&y);
    if (y.exponent > GREATEST_EXPONENT) {
        fatal(TEXT("THE RESULT OF A FUNCTION OR POWER IS TOO LARGE FOR THE MACHINE."));
    }
    word upper = (word)(y.fraction.high << 1 | y.fraction.middle >> (LIMB_BITS - 1));
    word lower = (word)(y.fraction.middle << 2 | y.fraction.low >> DROPPED) & COEFFICIENT;
    upper |= bits_of(power_of_two(y.exponent - 1));
    lower |= bits_of(power_of_two(y.exponent - 49)) & ~COEFFICIENT;
    word sign = x->negative ? word_not(0) : 0;
    return (Two){real_of(upper ^ sign),
                 y.exponent - 48 < LEAST_EXPONENT ? 0 : real_of(lower ^ sign)};
}

static void add_signed(Wide *x, const Wide *y, bool negative) {
    if (is_wide_zero(y)) {
        return;
    }
    Fraction other = y->fraction, *f = &x->fraction;
    int excess = is_wide_zero(x) ? -1 : x->exponent - y->exponent;
    if (excess < 0) {
        shift_right(f, -excess);
        x->exponent = y->exponent;
    } else if (excess > 0) {
        shift_right(&other, excess);
    }
    if (x->negative == negative) {
        *f = carried(f->high + other.high, f->middle + other.middle, f->low + other.low);
    } else {
        Fraction less = difference(*f, other);
        if (less.high < 0) {
            less = difference(other, *f);
            x->negative = negative;
        }
        *f = less;
    }
    normalise(x);
}

void wide_add(Wide *x, const Wide *y) {
    add_signed(x, y, y->negative);
}

void wide_subtract(Wide *x, const Wide *y) {
    add_signed(x, y, !y->negative);
}

void wide_add_real(Wide *x, double y) {
    Wide addend;
    wide_from_real(&addend, y);
    wide_add(x, &addend);
}

void wide_multiply(Wide *x, const Wide *y) {
    Fraction product = raw_product(&x->fraction, y->fraction);
    x->fraction = carried(product.high, product.middle, product.low);
    x->exponent += y->exponent;
    x->negative = x->negative != y->negative;
    normalise(x);
}

void wide_multiply_real(Wide *x, double y) {
    Wide factor;
    wide_from_real(&factor, y);
    wide_multiply(x, &factor);
}

/* Long division, with digits of 45 bits. */
void wide_divide(Wide *x, const Wide *y) {
    Wide rest = *x;
    double reciprocal = 1 / real_from_wide(y, -y->exponent);
    wide_from_real(x, 0);
    for (small i = 0; i < 3 && !is_wide_zero(&rest); i++) {
        Wide digit;
        wide_from_real(&digit, real_from_wide(&rest, -rest.exponent) * reciprocal);
        digit.exponent += rest.exponent - y->exponent;
        wide_add(x, &digit);
        if (i < 2) {
            wide_multiply(&digit, y);
            wide_subtract(&rest, &digit);
        }
    }
}

/* Two steps of Newton's method, whose corrections need only one word. */
void wide_root(Wide *x) {
    if (is_wide_zero(x)) {
        return;
    }
    int half = x->exponent / 2;
    Wide square = *x;
    square.exponent -= 2 * half;
    double root = root_pair(pair_of(real_from_wide(&square, 0))).head;
    wide_from_real(x, root);
    for (small i = 0; i < 2; i++) {
        Wide excess = *x;
        wide_multiply(&excess, x);
        wide_subtract(&excess, &square);
        wide_add_real(x, real_from_wide(&excess, -1) / -root);
    }
    x->exponent += half;
}

void wide_series(Wide *z, const Fraction *c, small stride, small terms) {
    enum { BITS_WANTED = 112 };
    Fraction size = z->fraction;
    shift_right(&size, is_wide_zero(z) ? 0 : -z->exponent);
    if (z->exponent < -1 && BITS_WANTED / -z->exponent + 1 < terms) {
        terms = BITS_WANTED / -z->exponent + 1;
    }
    const Fraction *term = c + (terms - 1) * stride;
    Fraction sum = *term;
    while (term > c) {
        Fraction product = raw_product(&size, sum);
        term -= stride;
        sum = z->negative ? difference(*term, product)
                          : carried(term->high + product.high, term->middle + product.middle,
                                    term->low + product.low);
    }
    Wide factor = {false, 0, sum};
    normalise(&factor);
    wide_multiply(z, &factor);
}
