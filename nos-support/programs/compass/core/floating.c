/* Converts a constant to the 6600's floating point without using any: the value is held as a
 * 144-bit fraction and a power of two, which leaves 48 guard bits below double precision. */
#include "nos-support/programs/compass/core/assembler.h"

enum { LIMBS = 12, LIMB_BITS = 12, LIMB_MASK = 07777, EXPONENT_LIMIT = 01776, BIAS = 02000 };

/* The integer in the limbs, most significant first, times 2**exponent. */
typedef struct Wide {
    int limbs[LIMBS];
    int exponent;
} Wide;

/* `carry` is a limb above the first. */
static void divide(Wide *wide, int divisor, int carry) {
    for (int i = 0; i < LIMBS; i++) {
        int part = (carry << LIMB_BITS) + wide->limbs[i];
        wide->limbs[i] = part / divisor;
        carry = part % divisor;
    }
}

/* Multiplies by up to 16, and adds `addend` to the limb `last`, ignoring those below it. */
static void multiply_add(Wide *wide, int factor, int addend, int last) {
    for (int i = last; i >= 0; i--) {
        int part = wide->limbs[i] * factor + addend;
        wide->limbs[i] = part & LIMB_MASK;
        addend = part >> LIMB_BITS;
    }
    if (addend != 0) {
        divide(wide, 16, addend);
        wide->exponent += 4;
    }
}

/* False if the value is zero. Whole limbs move first, since a short number starts in the last. */
static bool normalize(Wide *wide) {
    int empty = 0;
    while (empty < LIMBS && wide->limbs[empty] == 0) {
        empty++;
    }
    if (empty == LIMBS) {
        return false;
    }
    for (int i = 0; empty > 0 && i < LIMBS; i++) {
        wide->limbs[i] = i + empty < LIMBS ? wide->limbs[i + empty] : 0;
    }
    wide->exponent -= empty * LIMB_BITS;
    while (wide->limbs[0] < 04000) {
        multiply_add(wide, 2, 0, LIMBS - 1);
        wide->exponent--;
    }
    return true;
}

static word biased_exponent(int exponent) {
    return (word)(exponent < 0 ? BIAS - 1 + exponent : BIAS + exponent);
}

static word pack(const Wide *wide, int first_limb, int exponent) {
    word packed = biased_exponent(exponent);
    for (int i = 0; i < 4; i++) {
        packed = packed << LIMB_BITS | (word)wide->limbs[first_limb + i];
    }
    return packed;
}

bool asm_floating(const char *digits, int base, int tens, int twos, bool two_words, word *result) {
    Wide wide;
    wide.exponent = 0;
    for (int i = 0; i < LIMBS; i++) {
        wide.limbs[i] = 0;
    }
    for (; asm_is_digit(*digits) || *digits == '.'; digits++) {
        if (*digits != '.') {
            /* Once the limbs are full, further digits only scale the value. */
            multiply_add(&wide, base, wide.exponent == 0 ? *digits - '0' : 0, LIMBS - 1);
        }
    }
    result[0] = 0;
    result[1] = 0;
    if (!normalize(&wide)) {
        return true;
    }
    for (; tens > 0; tens--) {
        multiply_add(&wide, 10, 0, LIMBS - 1);
        normalize(&wide);
    }
    for (; tens < 0; tens++) {
        divide(&wide, 10, 0);
        normalize(&wide);
    }
    multiply_add(&wide, 1, 04000, two_words ? 8 : 4); /* rounds to nearest */
    normalize(&wide);
    int exponent = wide.exponent + twos + (LIMBS - 4) * LIMB_BITS;
    if (exponent > EXPONENT_LIMIT || exponent - (two_words ? 48 : 0) < -EXPONENT_LIMIT) {
        return false;
    }
    result[0] = pack(&wide, 0, exponent);
    result[1] = two_words ? pack(&wide, 4, exponent - 48) : 0;
    return true;
}

/* Gives a number that is not negative this exponent, dropping the bits that are shifted out. False
 * if it would lose its first bit or all of them. */
bool asm_move_point(word *number, bool two_words, int exponent) {
    int biased = (int)(number[0] >> 48);
    int shift = number[0] == 0 ? 0 : exponent - (biased < BIAS ? biased - BIAS + 1 : biased - BIAS);
    if (shift < 0 || shift >= (two_words ? 96 : 48) || exponent > EXPONENT_LIMIT ||
        exponent - (two_words ? 48 : 0) < -EXPONENT_LIMIT) {
        return false;
    }
    word upper = asm_low_bits(number[0], 48);
    word lower = asm_low_bits(number[1], 48);
    for (; shift > 0; shift--) {
        lower = lower >> 1 | (upper & 1) << 47;
        upper >>= 1;
    }
    number[0] = biased_exponent(exponent) << 48 | upper;
    number[1] = two_words ? biased_exponent(exponent - 48) << 48 | lower : 0;
    return true;
}
