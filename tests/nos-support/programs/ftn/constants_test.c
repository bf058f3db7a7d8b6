/* REAL constants become the nearest number, by exact integer arithmetic on the host. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { CONSTANTS = 400 };

typedef unsigned __int128 Wide;

/* The word for digits / 10^places, which is below 2^47 and so has a negative exponent. */
static uint64_t nearest(uint64_t digits, int places) {
    Wide numerator = digits;
    Wide divisor = 1;
    int exponent = 0;
    for (int i = 0; i < places; i++) {
        divisor *= 10;
    }
    for (; numerator / divisor < (Wide)1 << 47; exponent--) {
        numerator *= 2;
    }
    uint64_t coefficient = (uint64_t)((2 * numerator + divisor) / (2 * divisor));
    if (coefficient >> 48 != 0) {
        coefficient /= 2;
        exponent++;
    }
    return (uint64_t)(01777 + exponent) << 48 | coefficient;
}

static void constants_are_rounded_to_nearest(void **state) {
    Sandbox *box = *state;
    Random random = {1};
    Text deck = {0};
    Text expected = {0};
    text_printf(&deck, "JOB.\nFTN(L=0)\nLGO.\n~eor\n    1 FORMAT(1X,O20)\n");
    for (int i = 0; i < CONSTANTS; i++) {
        uint64_t digits = (random_bits(&random) >> random_between(&random, 18, 60)) + 1;
        int places = random_below(&random, 18);
        text_printf(&deck, "      PRINT 1, %luE-%d\n", digits, places);
        text_printf(&expected, "%020lo\n", nearest(digits, places));
    }
    text_printf(&deck, "      END\n");
    assert_int_equal(sandbox_run_deck(box, deck.data, NULL), 0);
    assert_contains(text_string(&box->output), expected.data);
    text_free(&deck);
    text_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(constants_are_rounded_to_nearest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
