/* Both conversions work on long integers, so neither needs floating point nor loses a digit. A limb
 * has 24 bits, because the machine multiplies and divides exactly to 48. */
#include "nos-support/formats/fortran/decimal.h"

enum { LIMB_BITS = 24, LIMB_MASK = 077777777, LIMBS = 52 };
enum { COEFFICIENT_BITS = 48, BIAS = 02000, EXPONENT_LIMIT = 01776 };

/* The highest powers of ten and five that fit a limb. */
enum { TENS_IN_LIMB = 7, TEN_TO_7 = 10000000, FIVES_IN_LIMB = 10 };

/* The machine's numbers lie between these powers of ten. */
enum { LEAST_POWER = -295, GREATEST_POWER = 323 };

/* The least significant limb is first. */
typedef struct Long {
    small count;
    long limbs[LIMBS];
} Long;

/* Returns what overflows the limbs that there are. */
static long scale_limbs(Long *number, long factor, long carry) {
    for (long *limb = number->limbs, *end = limb + number->count; limb < end; limb++) {
        long part = *limb * factor + carry;
        *limb = part & LIMB_MASK;
        carry = part >> LIMB_BITS;
    }
    return carry;
}

static void multiply_add(Long *number, long factor, long addend) {
    long carry = scale_limbs(number, factor, addend);
    if (carry != 0) {
        number->limbs[number->count++] = carry;
    }
}

/* Returns the remainder. */
static long divide(Long *number, long divisor) {
    long rest = 0;
    for (small i = number->count - 1; i >= 0; i--) {
        long part = rest << LIMB_BITS | number->limbs[i];
        long quotient = part / divisor;
        number->limbs[i] = quotient;
        rest = part - quotient * divisor;
    }
    if (number->count > 0 && number->limbs[number->count - 1] == 0) {
        number->count--;
    }
    return rest;
}

static void add_low_limbs(Long *number, small limbs) {
    for (small i = number->count - 1; i >= 0; i--) {
        number->limbs[i + limbs] = number->limbs[i];
    }
    for (small i = 0; i < limbs; i++) {
        number->limbs[i] = 0;
    }
    number->count += limbs;
}

static long five_to(int power) {
    static const long powers[] = {1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625};
    return powers[power < FIVES_IN_LIMB ? power : FIVES_IN_LIMB];
}

static word packed(int exponent, const long *limbs) {
    word field = (word)(exponent < 0 ? BIAS - 1 + exponent : BIAS + exponent);
    return field << COEFFICIENT_BITS | (word)limbs[1] << LIMB_BITS | (word)limbs[0];
}

/* Rounds number * 2**twos, which has more limbs than are kept. `inexact` says that bits below it
 * were lost. */
static int round_and_pack(Long *number, int twos, bool inexact, int words, word *result) {
    enum { HALF = 1 << (LIMB_BITS - 1) };
    small shift = 0;
    for (long top = number->limbs[number->count - 1]; top < HALF; top += top) {
        shift++;
    }
    scale_limbs(number, 1L << shift, 0);
    small dropped = number->count - 2 * words;
    long *kept = number->limbs + dropped;
    for (small i = 0; i < dropped - 1; i++) {
        inexact |= number->limbs[i] != 0;
    }
    long carry = kept[-1] > HALF || (kept[-1] == HALF && (inexact || (kept[0] & 1) != 0));
    for (small i = 0; i < 2 * words; i++) {
        carry += kept[i];
        kept[i] = carry & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    int exponent = twos - shift + (number->count - 2) * LIMB_BITS;
    if (carry != 0) {
        kept[2 * words - 1] = HALF;
        exponent++;
    }
    if (exponent < -EXPONENT_LIMIT || exponent > EXPONENT_LIMIT) {
        return exponent < 0 ? DECIMAL_UNDERFLOW : DECIMAL_OVERFLOW;
    }
    result[0] = packed(exponent, number->limbs + number->count - 2);
    if (words == 2 && exponent - COEFFICIENT_BITS >= -EXPONENT_LIMIT) {
        result[1] = packed(exponent - COEFFICIENT_BITS, kept);
    }
    return DECIMAL_OK;
}

/* The first digit is not zero. */
static int convert(const char *digits, int count, int exponent, int words, word *result) {
    if (count + exponent < LEAST_POWER || count + exponent > GREATEST_POWER) {
        return exponent + count < 0 ? DECIMAL_UNDERFLOW : DECIMAL_OVERFLOW;
    }
    bool inexact = false;
    for (; count > DECIMAL_DIGITS || digits[count - 1] == 0; count--, exponent++) {
        inexact |= digits[count - 1] != 0;
    }
    Long number;
    number.count = 0;
    for (small i = 0; i < count;) {
        long factor = 1, part = 0;
        for (; i < count && factor < TEN_TO_7; i++) {
            factor *= 10;
            part = part * 10 + digits[i];
        }
        multiply_add(&number, factor, part);
    }
    for (int fives = exponent; fives > 0; fives -= FIVES_IN_LIMB) {
        multiply_add(&number, five_to(fives), 0);
    }
    /* Each division costs up to a limb, and the top limb may hold only one bit. */
    int divisions = exponent < 0 ? (FIVES_IN_LIMB - 1 - (small)exponent) / FIVES_IN_LIMB : 0;
    int added = 2 * words + 2 + divisions - number.count;
    added = added > 0 ? added : 0;
    add_low_limbs(&number, added);
    for (int fives = -exponent; fives > 0; fives -= FIVES_IN_LIMB) {
        inexact |= divide(&number, five_to(fives)) != 0;
    }
    return round_and_pack(&number, exponent - added * LIMB_BITS, inexact, words, result);
}

int decimal_to_float(const char *digits, int count, int exponent, int words, word *result) {
    result[0] = 0;
    result[words - 1] = 0;
    for (; count > 0 && *digits == 0; count--) {
        digits++;
    }
    int status = count == 0 ? DECIMAL_OK : convert(digits, count, exponent, words, result);
    if (status == DECIMAL_OVERFLOW) {
        result[0] = result[words - 1] = (word)03777 << COEFFICIENT_BITS;
    }
    return status;
}

/* Adds seven digits, less any zeros that would lead the number. */
static void add_digits(Decimal *decimal, long group) {
    /* group / 10**6 with 50 bits of fraction, rounded up, yields a digit for each times ten. */
    enum { FRACTION_BITS = 50 };
    word scaled = (word)(group * 67) << LIMB_BITS;
    scaled += (word)(group * 1826435);
    small count = decimal->count;
    for (small i = 0; i < TENS_IN_LIMB && count <= DECIMAL_DIGITS; i++) {
        char digit = (char)(scaled >> FRACTION_BITS);
        if (digit != 0 || count > 0) {
            decimal->digits[count++] = digit;
        } else {
            decimal->point--;
        }
        scaled &= ((word)1 << FRACTION_BITS) - 1;
        scaled = (scaled << 3) + (scaled << 1);
    }
    decimal->count = count;
}

static void add_whole_part(Decimal *decimal, Long *whole) {
    long groups[LIMBS];
    small count = 0;
    while (whole->count > 0) {
        groups[count++] = divide(whole, TEN_TO_7);
    }
    decimal->point = count * TENS_IN_LIMB;
    while (count > 0) {
        add_digits(decimal, groups[--count]);
    }
}

static void round_digits(Decimal *decimal, int kept) {
    if (kept >= decimal->count) {
        return;
    }
    if (kept < 0 || decimal->digits[kept] < 5) {
        decimal->count = kept < 0 ? 0 : kept;
        return;
    }
    while (kept > 0 && decimal->digits[kept - 1] == 9) {
        kept--;
    }
    if (kept == 0) {
        decimal->digits[kept++] = 0;
        decimal->point++;
    }
    decimal->digits[kept - 1]++;
    decimal->count = kept;
}

/* Splits a number at its binary point. The fraction's point is above its last limb. */
static void split(word upper, word lower, Long *whole, Long *fraction) {
    small exponent = (small)(upper >> COEFFICIENT_BITS) - BIAS;
    exponent += exponent < 0 ? 1 : 0;
    long *limb = whole->limbs;
    if (lower << (60 - COEFFICIENT_BITS) & word_not(0)) {
        *limb++ = (long)(lower & LIMB_MASK);
        *limb++ = (long)(lower >> LIMB_BITS & LIMB_MASK);
        exponent -= COEFFICIENT_BITS;
    }
    *limb++ = (long)(upper & LIMB_MASK);
    *limb++ = (long)(upper >> LIMB_BITS & LIMB_MASK);
    whole->count = (small)(limb - whole->limbs);
    small limbs = (small)(exponent + LIMBS * LIMB_BITS) / LIMB_BITS - LIMBS; /* rounded down */
    multiply_add(whole, 1L << (small)(exponent - limbs * LIMB_BITS), 0);
    if (limbs >= 0) {
        add_low_limbs(whole, limbs);
        limbs = 0;
    }
    fraction->count = -limbs;
    for (small i = 0; i < -limbs; i++) {
        fraction->limbs[i] = i < whole->count ? whole->limbs[i] : 0;
    }
    whole->count = whole->count > -limbs ? whole->count + limbs : 0;
    for (small i = 0; i < whole->count; i++) {
        whole->limbs[i] = whole->limbs[i - limbs];
    }
}

static bool wants_digit(const Decimal *decimal, int significant, int places) {
    return decimal->count <= significant && decimal->count <= decimal->point + places;
}

static void add_long_digits(word upper, word lower, int significant, int places, Decimal *decimal) {
    Long whole, fraction;
    split(upper, lower, &whole, &fraction);
    add_whole_part(decimal, &whole);
    while (wants_digit(decimal, significant, places)) {
        add_digits(decimal, scale_limbs(&fraction, TEN_TO_7, 0));
    }
}

/* Most numbers have a whole part of one group, and a fraction that fits two words of 55 bits. */
enum { PART_BITS = 55, FEWEST_SHORT_PLACES = 25, MOST_SHORT_PLACES = 2 * PART_BITS };

/* For coefficient / 2**bits. */
static void add_short_digits(word coefficient, small bits, int significant, int places,
                             Decimal *decimal) {
    const word part = ((word)1 << PART_BITS) - 1;
    word high, low = 0;
    if (bits <= PART_BITS) {
        decimal->point = TENS_IN_LIMB;
        add_digits(decimal, (long)(coefficient >> bits));
        high = coefficient << (PART_BITS - bits) & part;
    } else {
        high = coefficient >> (bits - PART_BITS);
        low = coefficient << (MOST_SHORT_PLACES - bits) & part;
    }
    small count = decimal->count, point = decimal->point;
    for (int left = places; count <= significant && left >= 0; left--) {
        low = (low << 3) + (low << 1);
        high = (high << 3) + (high << 1) + (low >> PART_BITS);
        decimal->digits[count] = (char)(high >> PART_BITS);
        if (count > 0 || high >> PART_BITS != 0) {
            count++;
        } else {
            point--;
        }
        low &= part;
        high &= part;
    }
    decimal->count = count;
    decimal->point = point;
}

void float_to_decimal(word upper, word lower, int significant, int places, Decimal *decimal) {
    const word coefficient = ((word)1 << COEFFICIENT_BITS) - 1;
    small bits = BIAS - 1 - (small)(upper >> COEFFICIENT_BITS);
    decimal->count = decimal->point = 0;
    if (((upper | lower) & coefficient) == 0) {
        return;
    }
    significant = significant < DECIMAL_DIGITS ? significant : DECIMAL_DIGITS;
    if ((lower & coefficient) == 0 && bits >= FEWEST_SHORT_PLACES && bits <= MOST_SHORT_PLACES) {
        add_short_digits(upper & coefficient, bits, significant, places, decimal);
    } else {
        add_long_digits(upper, lower, significant, places, decimal);
    }
    int kept = decimal->point + places;
    round_digits(decimal, significant < kept ? significant : kept);
    if (decimal->count == 0) {
        decimal->point = 0;
    }
}
