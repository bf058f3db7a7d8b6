/* The guest library on the host: formatting, statements and the heap. */
#include "tests/nos-support/lib/library_test.h"
#include "tests/nos-support/lib/standin/standin.h"

/* The library refers to a program, though these tests never start one. */
int guest_main(void) {
    return 0;
}

#define assert_formats(expected, ...)                                                              \
    do {                                                                                           \
        char text[80];                                                                             \
        assert_int_equal(format_text(text, sizeof text, __VA_ARGS__), strlen(expected));           \
        assert_string_equal(text, expected);                                                       \
    } while (0)

static void test_format(void **state) {
    (void)state;
    const word packed[] = {NAME("A:LONGER L"), NAME("INE")};
    assert_formats("[   12|12   |-0012|0]", "[%5d|%-5d|%05d|%d]", 12, 12, -12, 0);
    assert_formats("0100 77777777777777777777", "%04o %O", 64, word_not(0));
    assert_formats("DECK1  |  AB|x|%", "%-7N|%*.*s|%c|%%", NAME("DECK1"), 4, 2, "ABC", 'x');
    assert_formats("A:LONGER LINE A:L", "%L %.3L", packed, 13, packed, 13);
    char little[5];
    assert_int_equal(format_text(little, sizeof little, "%L%s", packed, 13, "MORE"), 4);
    assert_string_equal(little, "A:LO");
}

static void assert_parses(const char *text, const char *expected) {
    char shown[120];
    Statement parsed;
    parse_statement(&parsed, text);
    int length = format_text(shown, 120, "%N", parsed.name);
    for (const Parameter *p = parsed.parameters; p < parsed.parameters + parsed.count; p++) {
        length += format_text(shown + length, 120 - length, p->value_text ? "%c%s~%s" : "%c%s",
                              p->option ? '^' : '|', p->key_text, p->value_text);
    }
    format_text(shown + length, 120 - length, "#%s", parsed.comment);
    assert_string_equal(shown, expected);
}

static void test_statements(void **state) {
    (void)state;
    assert_parses("MODIFY.", "MODIFY#");
    assert_parses("$  MODIFY(P=0, F,Z)/*EDIT A.B  ", "MODIFY|P~0|F|Z#/*EDIT A.B");
    assert_parses("GET,A=B,C/UN=X,NA.", "GET|A~B|C^UN~X^NA#");
    assert_parses("COPY(,B,,2)", "COPY||B||2#");
    assert_parses("SAVE/NA.", "SAVE^NA#");
    assert_parses("UPDATE,*==,/=+,*=/,*=$$$$.", "UPDATE|*~=|/~+|*~/|*~$#");
    assert_parses("X(A=$B, C.$$$)D", "X|A~B, C.$#D");
}

static void test_keywords(void **state) {
    (void)state;
    word input = NAME("INPUT");
    word library = 0;
    word compile = NAME("COMPILE");
    word full = 0;
    const Keyword table[] = {{NAME("I"), KEYWORD_FILE, &input, 0},
                             {NAME("N"), KEYWORD_FILE, &library, NAME("NPL")},
                             {NAME("C"), KEYWORD_FILE, &compile, NAME("COMPILE")},
                             {NAME("F"), KEYWORD_FLAG, &full, 1}};
    standin_set_statement("X(N,,C=0,F,I=TOOLONGX,F=1,I,Q)");
    assert_int_equal(match_keywords(table, COUNT_OF(table), 0)->value, NAME("TOOLONGX"));
    assert_true(input == NAME("INPUT") && library == NAME("NPL") && compile == 0 && full == 1);
    for (int first = 5; first < 8; first++) {
        assert_ptr_equal(match_keywords(table, COUNT_OF(table), first),
                         &statement()->parameters[first]);
    }
    assert_null(match_keywords(table, COUNT_OF(table), 8));
}

static void test_heap_keeps_blocks_apart_and_recovers_them(void **state) {
    (void)state;
    enum { BLOCKS = 40 };
    word *blocks[BLOCKS] = {NULL};
    int sizes[BLOCKS] = {0};
    Random random = {1};
    int before = heap_words_left();
    for (int step = 0; step < 20000; step++) {
        int i = random_below(&random, BLOCKS);
        int size = random_below(&random, step % 2 ? 5 : 300);
        if (random_below(&random, 3) == 0) {
            release(blocks[i]);
            blocks[i] = NULL;
            sizes[i] = 0;
            continue;
        }
        blocks[i] = reallocate(blocks[i], size * (int)sizeof(word));
        for (int k = 0; k < size; k++) {
            assert_int_equal(blocks[i][k], k < sizes[i] ? i + 1 : 0);
            blocks[i][k] = i + 1;
        }
        sizes[i] = size;
    }
    for (int i = 0; i < BLOCKS; i++) {
        release(blocks[i]);
    }
    assert_int_equal(heap_words_left(), before);
    assert_null(try_allocate((before + 1) * (int)sizeof(word)));
    void *everything = try_allocate(before * (int)sizeof(word));
    assert_non_null(everything);
    release(everything);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_format), cmocka_unit_test(test_statements),
        cmocka_unit_test(test_keywords),
        cmocka_unit_test(test_heap_keeps_blocks_apart_and_recovers_them)};
    return cmocka_run_group_tests(tests, NULL, NULL) + run_text_tests() + run_file_tests() +
           run_container_tests();
}
