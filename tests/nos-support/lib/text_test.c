/* The word-at-a-time text routines, against models that take one character at a time. */
#include <stdio.h>

#include "nos-support/lib/lines/mixed_case.h"
#include "tests/nos-support/lib/library_test.h"

int random_line(Random *random, char *to, int longest) {
    int length = random_below(random, longest + 1);
    for (int i = 0; i < length;) {
        int kind = random_below(random, 12);
        int run = kind == 0 ? random_below(random, 140) : kind < 3 ? random_below(random, 5) : 0;
        for (; run > 0 && i < length; run--) {
            to[i++] = ' ';
        }
        if (i < length) {
            to[i++] = ascii_of_display[kind == 3 ? 0 : random_below(random, 64)];
        }
    }
    to[length] = 0;
    return length;
}

static void assert_text(const word *text, int length, const char *expected) {
    char shown[2 * LINE_COLUMNS];
    unpack_text(shown, sizeof shown, text, length, CODE_DISPLAY);
    assert_string_equal(shown, expected);
}

static int trim(char *line) {
    int length = (int)strlen(line);
    while (length > 0 && line[length - 1] == ' ') {
        line[--length] = 0;
    }
    return length;
}

/* The rules of section 8 of the Modify manual, and of the UPDATE Instant. */
static int model_compress(word *to, const char *line, int style) {
    char codes[2 * LINE_COLUMNS + 12] = {0};
    int count = 0;
    for (const char *at = line; *at;) {
        int run = style == STYLE_UPDATE && at == line ? 0 : (int)strspn(at, " ");
        run = run > 64 ? 64 : run;
        if (run >= 3 || *at == ':') {
            codes[count + 1] = (char)(run >= 3 ? run - 1 : 1);
            count += 2;
        } else {
            codes[count++] = (char)display_of_ascii(*at);
        }
        at += run >= 3 ? run : 1;
    }
    count += style == STYLE_MODIFY || count == 0 ? 2 : 0;
    pack_codes(to, codes, count);
    return (count + 9) / 10;
}

static void test_compression_matches_the_manual(void **state) {
    (void)state;
    const word record_b[] = {047474700020515202431, 055040503130000000000};
    word text[LINE_WORDS];
    word compressed[4];
    int length = pack_text(text, "***   EMPTY DECK  ", 18, CODE_DISPLAY);
    assert_int_equal(compress_text(compressed, text, length, STYLE_MODIFY), 2);
    assert_memory_equal(compressed, record_b, sizeof record_b);
}

static void test_compression_matches_the_model_and_reverses(void **state) {
    (void)state;
    Random random = {2};
    for (int i = 0; i < 20000; i++) {
        char line[LINE_COLUMNS + 1];
        word text[LINE_WORDS];
        word actual[2 * LINE_WORDS];
        word expected[2 * LINE_WORDS];
        int length = random_line(&random, line, i % 3 ? 40 : LINE_COLUMNS);
        int style = i % 2;
        pack_text(text, line, length, CODE_DISPLAY);
        length -= length > 0 && i % 5 == 0; /* leaves something past the length */
        line[length] = 0;
        assert_int_equal(trimmed_length(text, length), trim(line));
        int words = compress_text(actual, text, length, style);
        assert_int_equal(words, model_compress(expected, line, style));
        assert_memory_equal(actual, expected, words * sizeof(word));
        assert_text(text, expand_text(text, actual, words), line);
    }
}

static void test_expansion_of_damaged_text_is_bounded(void **state) {
    (void)state;
    word from[80];
    word text[LINE_WORDS];
    fill_words(from, 000770077007700770077, 80);
    assert_int_equal(expand_text(text, from, 80), LINE_COLUMNS);
    fill_words(from, word_not(0), 80);
    assert_int_equal(expand_text(text, from, 80), LINE_COLUMNS);
}

static void test_pieces_of_text(void **state) {
    (void)state;
    Random random = {3};
    for (int i = 0; i < 10000; i++) {
        char first[61];
        char second[61];
        char joined[130];
        char expected[130];
        word text[LINE_WORDS];
        word from[LINE_WORDS];
        fill_words(text, word_not(0), LINE_WORDS);
        int length = pack_text(text, first, random_line(&random, first, 60), CODE_DISPLAY);
        int size = pack_text(from, second, random_line(&random, second, 60), CODE_DISPLAY);
        int column = random_between(&random, 0, size);
        int count = random_between(&random, 0, size - column);
        int width = random_below(&random, 125);
        snprintf(joined, sizeof joined, "%s%.*s", first, count, second + column);
        snprintf(expected, sizeof expected, "%-*s", width, joined);
        length = pad_text(text, append_text(text, length, from, column, count), width);
        assert_text(text, length, expected);
        replace_code(text, length, 0, 063);
        for (char *colon = expected; (colon = strchr(colon, ':'));) {
            *colon = '%';
        }
        assert_text(text, length, expected);
    }
}

static void test_6_12_keeps_all_of_ascii(void **state) {
    (void)state;
    char all[128] = {0};
    char back[128];
    word text[LINE_WORDS];
    assert_int_equal(pack_text(text, "aZ@:~", 5, CODE_6_12), 9);
    assert_int_equal(text[0], 076013274017404763600);
    for (int i = 1; i < 128; i++) {
        all[i - 1] = (char)i;
    }
    unpack_text(back, sizeof back, text, pack_text(text, all, 127, CODE_6_12), CODE_6_12);
    assert_string_equal(back, all);
}

static void test_names_and_numbers(void **state) {
    (void)state;
    assert_int_equal(blank_filled(name_of("ip$com")), NAME("IP$COM    "));
    assert_true(is_file_name(NAME("1DS")) && !is_file_name(NAME("A+")) && !is_file_name(0));
    assert_int_equal(number_of("17", 8), 15);
    assert_int_equal(number_of("17B", 10), 15);
    assert_int_equal(number_of("17D", 8), 17);
    assert_int_equal(number_of("19", 8), 19);
    assert_true(number_of("19B", 8) < 0 && number_of("", 8) < 0 && number_of("1X", 10) < 0);
    for (int i = 0; i < 3000; i++) {
        char expected[16];
        int value = i < 1200 ? i : i * 7919 % 262144;
        snprintf(expected, sizeof expected, "%10d", value);
        assert_int_equal(decimal_field(value), name_of(expected));
    }
}

/* The columns are those of the ASCII that unpack_text gives, whatever the codes. */
static void test_mixed_case_columns(void **state) {
    static const char likely[] = {076, 076, 076, 074, 0, 1, 4, 055, 033, 010};
    Random random = {7};
    (void)state;
    for (int round = 0; round < 3000; round++) {
        char codes[40];
        char ascii[41];
        word text[LINE_WORDS];
        word compressed[LINE_WORDS];
        word again[LINE_WORDS];
        int length = random_below(&random, COUNT_OF(codes));
        for (int i = 0; i < length; i++) {
            codes[i] = likely[random_below(&random, round % 2 && i % 2 ? 3 : COUNT_OF(likely)) +
                              (round % 2 && i % 2 ? 7 : 0)];
        }
        pack_codes(text, codes, length);
        int columns = unpack_text(ascii, COUNT_OF(ascii), text, length, CODE_6_12);
        int width = random_below(&random, columns + 1);
        char start[41];
        assert_int_equal(columns_in(text, length), columns);
        assert_int_equal(unpack_text(start, COUNT_OF(start), text,
                                     codes_in_columns(text, length, width), CODE_6_12),
                         width);
        assert_memory_equal(start, ascii, width);
        int words = compress_exactly(compressed, text, length, round % 3 == 0);
        assert_int_equal(expand_text(again, compressed, words), length);
        assert_memory_equal(again, text, words_for(length) * sizeof(word));
    }
}

int run_text_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_mixed_case_columns),
        cmocka_unit_test(test_compression_matches_the_manual),
        cmocka_unit_test(test_compression_matches_the_model_and_reverses),
        cmocka_unit_test(test_expansion_of_damaged_text_is_bounded),
        cmocka_unit_test(test_pieces_of_text),
        cmocka_unit_test(test_6_12_keeps_all_of_ascii),
        cmocka_unit_test(test_names_and_numbers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
