#include "cpu6600/floating.h"

/* The add and multiply units work on 96-bit coefficients. They are held 16 places to the left, so
 * that the upper half is a host word of its own. */
#define LOWER_UNIT ((Wide)1 << 16)
#define HALF_UPPER_UNIT ((Wide)1 << 63)

#define INDEFINITE ((Word)EXPONENT_INDEFINITE << 48)

enum { LARGEST_EXPONENT = 01777 };

/* Sign and magnitude. */
typedef struct Number {
    Word sign; /* all ones or zero */
    unsigned field;
    int exponent;
    Word coefficient;
} Number;

static inline Number split(Word x) {
    Word sign = sign_fill(x);
    unsigned field = float_exponent_field(x);
    /* The exponent is in ones' complement too, so 1777 (-0) lies between -1 and +0. */
    int exponent = (int)(field - 01777 - (field >> 10));
    return (Number){sign, field, exponent, (x ^ sign) & COEFFICIENT_MASK};
}

static inline Word join(Word sign, int exponent, Word coefficient) {
    int field = exponent + 02000 - (exponent < 0);
    return ((Word)field << 48 | coefficient) ^ sign;
}

/* The coefficient of an infinite result is all zeros, even if the sign is minus. */
static inline Word infinite(Word sign) {
    return (((Word)EXPONENT_INFINITE << 48) ^ sign) & ~COEFFICIENT_MASK;
}

/* As join, for an exponent that may have left the range. */
static inline Word join_checked(Word sign, int exponent, Word coefficient) {
    if (exponent > LARGEST_EXPONENT) {
        return infinite(sign);
    }
    return exponent < -LARGEST_EXPONENT ? 0 : join(sign, exponent, coefficient);
}

static inline bool is_special(Number n) {
    return (n.field & 01777) == 01777;
}

static inline bool is_normal(Number n) {
    return (n.coefficient & NORMAL_BIT) != 0;
}

static inline Word upper_half(Wide value) {
    return (Word)(value >> 64);
}

static inline Word lower_half(Wide value) {
    return (Word)value >> 16;
}

static Word special_sum(Number a, Number b) {
    if (a.field == EXPONENT_INDEFINITE || b.field == EXPONENT_INDEFINITE ||
        (a.field == b.field && a.sign != b.sign)) {
        return INDEFINITE;
    }
    return infinite(a.field == EXPONENT_INFINITE ? a.sign : b.sign);
}

Word float_add(Word a, Word b, Precision precision) {
    Number large = split(a);
    Number small = split(b);
    if (is_special(large) || is_special(small)) {
        return special_sum(large, small);
    }
    if (large.exponent < small.exponent) {
        large = split(b);
        small = split(a);
    }
    Wide augend = (Wide)large.coefficient << 64;
    Wide addend = (Wide)small.coefficient << 64;
    if (precision == PRECISION_ROUNDED) {
        /* Rounding comes first: half a unit is attached to the operands. */
        augend |= HALF_UPPER_UNIT;
        if (large.sign != small.sign || (is_normal(large) && is_normal(small))) {
            addend |= HALF_UPPER_UNIT;
        }
    }
    int distance = large.exponent - small.exponent;
    addend = distance < 96 ? addend >> distance & -LOWER_UNIT : 0;

    int exponent = large.exponent;
    Word sign = large.sign;
    Wide sum;
    if (large.sign == small.sign) {
        sum = augend + addend;
        if (upper_half(sum) > COEFFICIENT_MASK) {
            sum >>= 1;
            exponent++;
        }
    } else if (augend > addend) {
        sum = augend - addend;
    } else {
        sum = addend - augend;
        sign = sum ? small.sign : 0;
    }
    if (precision == PRECISION_LOWER) {
        return join_checked(sign, exponent - 48, lower_half(sum));
    }
    return join(sign, exponent, upper_half(sum));
}

Word float_multiply(Word a, Word b, Precision precision) {
    Number x = split(a);
    Number y = split(b);
    Word sign = x.sign ^ y.sign;
    bool zero = x.field == 0 || y.field == 0;
    if (is_special(x) || is_special(y)) {
        bool indefinite = zero || x.field == EXPONENT_INDEFINITE || y.field == EXPONENT_INDEFINITE;
        return indefinite ? INDEFINITE : infinite(sign);
    }
    bool normal = is_normal(x) && is_normal(y);
    /* Unconfirmed: two normalised integers count as floating zeros. */
    bool integer = x.field == 0 && y.field == 0 && !normal;
    if (zero && !integer) {
        return 0;
    }
    Wide product = (Wide)(x.coefficient << 16) * y.coefficient;
    if (precision == PRECISION_ROUNDED) {
        product += HALF_UPPER_UNIT / 2;
    }
    int exponent = x.exponent + y.exponent;
    if (normal && upper_half(product) < NORMAL_BIT) {
        product <<= 1;
        exponent--;
    }
    Word coefficient = lower_half(product);
    if (precision != PRECISION_LOWER) {
        coefficient = upper_half(product);
        exponent += 48;
    }
    return integer ? coefficient ^ sign : join_checked(sign, exponent, coefficient);
}

Word float_divide(Word a, Word b, Precision precision) {
    Number x = split(a);
    Number y = split(b);
    Word sign = x.sign ^ y.sign;
    if (is_special(x) || is_special(y) || x.field == 0 || y.field == 0) {
        if (x.field == EXPONENT_INDEFINITE || y.field == EXPONENT_INDEFINITE ||
            x.field == y.field) {
            return INDEFINITE;
        }
        return x.field == EXPONENT_INFINITE || y.field == 0 ? infinite(sign) : 0;
    }
    if (x.coefficient >= 2 * y.coefficient) {
        return INDEFINITE;
    }
    Wide dividend = (Wide)x.coefficient << 48;
    if (precision == PRECISION_ROUNDED) {
        dividend |= COEFFICIENT_MASK / 3; /* a third of a unit: 2525...25 */
    }
    int exponent = x.exponent - y.exponent - 48;
    if (x.coefficient >= y.coefficient) {
        dividend >>= 1;
        exponent++;
    }
    return join_checked(sign, exponent, (Word)(dividend / y.coefficient));
}

Word float_normalize(Word x, bool round, Word18 *shift_count) {
    Number n = split(x);
    if (is_special(n)) {
        *shift_count = 0;
        return x;
    }
    Word extended = n.coefficient << 1 | round;
    if (extended == 0) {
        *shift_count = 48;
        return 0;
    }
    int count = __builtin_clzll(extended) - (64 - 49);
    *shift_count = (Word18)count;
    return join_checked(n.sign, n.exponent - count, extended << count >> 1);
}

Word float_pack(Word coefficient, Word18 exponent) {
    Word field = (Word)((exponent ^ 02000) & 03777) << 48;
    return (field ^ (sign_fill(coefficient) & ~COEFFICIENT_MASK)) |
           (coefficient & COEFFICIENT_MASK);
}
