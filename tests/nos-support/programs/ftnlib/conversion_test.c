/* Seeded decimal numbers are read as REAL and as DOUBLE PRECISION on the machine, and written back.
 * The bits must be the nearest, and the digits the nearest to those bits, by the C library's
 * 113-bit conversions. */
#include "tests/nos-support/programs/ftnlib/quad.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <inttypes.h>

enum { CASES = 600 };

static const char job[] = "JOB.\nGET(IN)\nFTN5(L=0)\nLGO.\nSAVE(OUT)\n~eor\n"
                          "      PROGRAM MAIN(IN,OUT,TAPE1=IN,TAPE2=OUT)\n"
                          "      DOUBLE PRECISION D\n"
                          "      DIMENSION HALVES(2)\n"
                          "      EQUIVALENCE (D,HALVES)\n"
                          "    1 READ(1,'(F50.0,T1,F50.0)',END=2) X,D\n"
                          "      WRITE(2,'(3O20,1P,E27.19E3,E37.29E3)') X,HALVES,X,D\n"
                          "      GO TO 1\n"
                          "    2 END\n";

/* A third are short and plain, as most data is. */
static void random_decimal(Random *random, char *text) {
    int kind = random_below(random, 3), digits = random_between(random, 1, kind == 0 ? 14 : 40);
    int point = random_below(random, digits);
    for (int i = 0; i < digits; i++) {
        *text++ = (char)('0' + random_between(random, i == 0, 9));
        if (i == point) {
            *text++ = '.';
        }
    }
    int reach = kind == 1 ? 25 : 275;
    sprintf(text, "E%d", kind == 0 ? 0 : random_between(random, -reach, reach));
}

static Quad nearest(Quad value, int bits) {
    int exponent;
    Quad fraction = QUAD(frexp)(value, &exponent);
    return QUAD(ldexp)(QUAD(rint)(QUAD(ldexp)(fraction, bits)), exponent - bits);
}

/* The value is nudged up, because the machine rounds a half upward. */
static void add_digits(Text *line, Quad value, const char *format) {
    char text[64];
    QUAD(strfrom)(text, sizeof text, format, QUAD(nextafter)(value, INFINITY));
    char *exponent = strchr(text, 'E');
    *exponent = 0;
    text_printf(line, " %sE%+04ld", text, strtol(exponent + 1, NULL, 10));
}

static void conversions_are_the_nearest(void **state) {
    Random random = {1};
    Text input = {0}, expected = {0};
    for (int i = 0; i < CASES; i++) {
        char text[64];
        uint64_t single[2], twice[2];
        random_decimal(&random, text);
        Quad value = STRING_TO_QUAD(text, NULL);
        to_words(nearest(value, 48), single);
        to_words(nearest(value, 96), twice);
        text_printf(&input, "%s\n", text);
        text_printf(&expected, "%020" PRIo64 "%020" PRIo64 "%020" PRIo64, single[0], twice[0],
                    twice[1]);
        add_digits(&expected, nearest(value, 48), "%.19E");
        add_digits(&expected, nearest(value, 96), "%.29E");
        text_printf(&expected, "\n");
    }
    sandbox_write(*state, "in", text_string(&input));
    assert_int_equal(sandbox_run_deck(*state, job, "--put", "IN=in", "--get", "OUT=out", NULL), 0);
    assert_true(text_expect_equal(text_string(&expected), sandbox_read(*state, "out")));
    text_free(&input);
    text_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(conversions_are_the_nearest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
