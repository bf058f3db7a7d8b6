/* The compiler's capacity and its speed in 6600 time, on generated programs. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { STATEMENTS = 3000, LEAST_LINES_A_SECOND = 150 };

static void run(Sandbox *box, Text *deck) {
    if (sandbox_run_deck(box, deck->data, NULL) != 0) {
        sandbox_show(box);
        fail();
    }
    text_free(deck);
}

/* Statement n sets Vn to n, from the one before, and may jump over a statement that would spoil it.
 */
static void a_unit_of_3000_statements_with_as_many_names_and_labels_fits(void **state) {
    Sandbox *box = *state;
    Text deck = {0};
    text_printf(&deck, "JOB.\nFTN5(L=0)\nLGO.\n~eor\n      V0 = 0\n");
    for (int n = 1; n <= STATEMENTS; n++) {
        text_printf(&deck, "%5d V%d = V%d + 1\n", n, n, n - 1);
        if (n % 10 == 5) {
            text_printf(&deck, "      IF (V%d .GT. 0) GO TO %d\n      V%d = 0\n", n, n + 1, n);
        }
    }
    text_printf(&deck, "      PRINT *, 'LAST', V%d\n      END\n", STATEMENTS);
    run(box, &deck);
    assert_contains(text_string(&box->output), "LAST 3000.");
}

static const char *any_of(Random *random, const char *const *choices, int count) {
    return choices[random_below(random, count)];
}

static const char *operand(Random *random) {
    static const char *const operands[] = {"A", "B", "X(I)", "Y(J)", "Z(I,J)", "TEMP", "2.5"};
    return any_of(random, operands, 7);
}

/* Returns the number of lines. */
static int add_statement(Text *deck, Random *random, int label) {
    const char *a = operand(random);
    const char *b = operand(random);
    const char *c = operand(random);
    switch (random_below(random, 6)) {
    case 0:
        text_printf(deck, "      IF (%s .GT. %s) TEMP = %s\n", a, b, c);
        return 1;
    case 1:
        text_printf(deck, "      CALL OTHER(%s, N, %s)\n", a, b);
        return 1;
    case 2:
        text_printf(deck, "      DO %d I = 1, N\n      Y(I) = Y(I) + %s*%s\n%5d CONTINUE\n", label,
                    a, b, label);
        return 3;
    default: {
        const char *d = operand(random);
        text_printf(deck, "      X(J) = %s*%s + %s - SQRT(%s)/%s\n", a, b, c, d, operand(random));
        return 1;
    }
    }
}

static void assert_quick(Sandbox *box, Text *deck, int lines) {
    run(box, deck);
    const char *message = strstr(text_string(&box->output), " CP SECONDS COMPILATION TIME");
    assert_non_null(message);
    double seconds = strtod(message - 7, NULL);
    printf("%d lines in %.3f s\n", lines, seconds);
    assert_true(seconds > 0 && lines / seconds >= LEAST_LINES_A_SECOND);
}

static void source_with_no_comments_compiles_at_150_lines_a_second(void **state) {
    Sandbox *box = *state;
    Random random = {1};
    Text deck = {0};
    int lines = 0;
    text_printf(&deck, "JOB.\nFTN(L=LIST)\n~eor\n");
    for (int unit = 0; unit < 10; unit++) {
        text_printf(&deck, "      SUBROUTINE S%d(X, Y, N, A)\n", unit);
        text_printf(&deck, "      DIMENSION X(N), Y(N), Z(10,10)\n      COMMON /BLOCK/ B, J\n");
        for (int label = 1; label <= 50; label++) {
            lines += add_statement(&deck, &random, label);
        }
        text_printf(&deck, "      END\n");
        lines += 4;
    }
    assert_quick(box, &deck, lines);
}

static void a_label_a_test_and_seven_operands_on_every_line_are_as_quick(void **state) {
    Text deck = {0};
    text_printf(&deck, "JOB.\nFTN5(L=LIST)\n~eor\n      DIMENSION IA(100)\n");
    for (int n = 1; n <= STATEMENTS; n++) {
        text_printf(&deck, "%5d IF (IA(J) .GT. %d) K = K + IA(J+1)*%d - L\n", n, n, n);
    }
    text_printf(&deck, "      END\n");
    assert_quick(*state, &deck, STATEMENTS + 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(a_unit_of_3000_statements_with_as_many_names_and_labels_fits),
        sandbox_test(source_with_no_comments_compiles_at_150_lines_a_second),
        sandbox_test(a_label_a_test_and_seven_operands_on_every_line_are_as_quick)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
