/* The rules of docs/reference/compiler.md for ints and words, at their edges. */
#include "tests/tools/cc/programs/check.h"

static bool is_plus_zero(long value) {
    return hidden_word((word)value) == 0;
}

static void never_minus_zero(void) {
    CHECK(is_plus_zero(hidden(0) * hidden(-5)));
    CHECK(is_plus_zero(hidden(0) * -37));
    CHECK(is_plus_zero(hidden(-1) / hidden(5)));
    CHECK(is_plus_zero(hidden(-1) / 4));
    CHECK(is_plus_zero((small)hidden(-1) / 10));
    CHECK(is_plus_zero(hidden(-10) % hidden(5)));
    CHECK(is_plus_zero(hidden(-8) % 4));
    CHECK(is_plus_zero(-hidden(0)));
    CHECK(is_plus_zero(hidden(-7) + hidden(7)));
}

static void exact_to_48_bits(void) {
    long largest = (1L << 48) - 1;
    CHECK(hidden(077777777) * hidden(0100000001) == largest);
    CHECK(hidden(-077777777) * hidden(0100000001) == -largest);
    CHECK(hidden(largest) * hidden(1) == largest);
    CHECK(hidden(largest) / hidden(1) == largest);
    CHECK(hidden(largest) / hidden(largest) == 1);
    CHECK(hidden(largest - 1) / largest == 0);
    CHECK(hidden(largest) / 10 == 28147497671065L);
    CHECK(hidden(-largest) % 10 == -5);
    CHECK(hidden(7) / hidden(-2) == -3 && hidden(7) % hidden(-2) == 1);
}

/* A small is divided by multiplying, and the error is greatest at the top of the range. */
static void division_by_constants(void) {
    for (int n = 131071; n > 130000; n -= 7) {
        small value = (small)hidden(n);
        CHECK(value / 10 == n / hidden(10) && -value / 7 == -n / hidden(7));
        CHECK(value % 1000 == n % hidden(1000) && value / 131071 == (n == 131071));
    }
}

static void all_ones_is_not_zero(void) {
    word ones = hidden_word(ALL_ONES), zero = hidden_word(0);
    CHECK(ones);
    CHECK(!zero);
    CHECK(ones != zero && ones == ALL_ONES && zero != ALL_ONES);
    CHECK(hidden_word(0123) != word_not(0123));
    CHECK(ones > zero && zero < ones && ones > ALL_ONES - 1);
    CHECK(hidden_word(1UL << 59) > hidden_word((1UL << 59) - 1));
    CHECK(hidden(ones == zero) == 0 && hidden(ones > zero) == 1 && hidden((bool)ones) == 1);
    switch (ones) {
    case 0:
        CHECK(false);
        break;
    case ALL_ONES:
        break;
    default:
        CHECK(false);
    }
}

static void shifts_of_every_length(void) {
    word ones = hidden_word(ALL_ONES);
    for (int n = 0; n < 64; n++) {
        int left = n < 60 ? 60 - n : 0;
        CHECK(population(ones >> n) == left && (n == 0 || ones >> n >> 59 == 0));
        CHECK(population(ones << n & ALL_ONES) == left && (n == 0 || (ones << n & 1) == 0));
    }
    for (int n = 0; n <= 60; n++) {
        CHECK(population(mask_left(n)) == n && rotate_left(mask_left(n), n) == ones >> (60 - n));
    }
}

static void wide_words(void) {
    word ones = hidden_word(ALL_ONES);
    CHECK(ones / 3 == 025252525252525252525UL && ones % 127 == 15);
    CHECK(ones / hidden_word(1UL << 40) == 03777777 && ones % hidden_word(ALL_ONES - 5) == 5);
    CHECK(hidden_word(07777777777) * hidden_word(07777777777) == 077777777760000000001UL);
    CHECK(ones - hidden_word(1) == ALL_ONES - 1 &&
          hidden_word(1UL << 58) + (1UL << 58) == 1UL << 59);
}

word result(void) {
    never_minus_zero();
    exact_to_48_bits();
    division_by_constants();
    all_ones_is_not_zero();
    shifts_of_every_length();
    wide_words();
    CHECK(NAME("AZ09+-*/()") == 001323344454647505152UL &&
          NAME("$= ,.") == 053545556570000000000UL);
    CHECK(NAME("#[]%\"_!&'?") == 060616263646566677071UL &&
          NAME("<>@\\^;") == 072737475767700000000UL);
    return failed_line;
}
