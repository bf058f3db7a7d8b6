/* Files, lines, records, compile files and listings, over the stand-in for the system. */
#include <stdio.h>

#include "tests/nos-support/lib/library_test.h"

static void assert_line(File *file, const char *expected) {
    char line[LINE_COLUMNS + 1];
    assert_int_equal(read_text(file, line, sizeof line), strlen(expected));
    assert_string_equal(line, expected);
}

/* A line that Z format can hold: two colons could be taken for its end. */
static int storable_line(Random *random, char *line, int longest) {
    int length = random_line(random, line, longest);
    for (char *pair = line; (pair = strstr(pair, "::"));) {
        *pair = 'X';
    }
    while (length > 0 && line[length - 1] == ' ') {
        line[--length] = 0;
    }
    return length;
}

static void test_records_come_back_by_address_and_through_a_copy(void **state) {
    (void)state;
    enum { RECORDS = 60 };
    int addresses[RECORDS];
    char line[LINE_COLUMNS];
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    File *copy = file_open(NAME("B"), NORMAL_BUFFER);
    for (int r = 0; r < RECORDS; r++) {
        Random random = {r};
        addresses[r] = file_position(file);
        for (int i = 0; i < r * r / 8; i++) {
            write_text(file, line, storable_line(&random, line, 150));
        }
        assert_int_equal(file_position(file), addresses[r]);
        write_eor(file);
    }
    write_eof(file);
    file_rewind(file);
    while (copy_rest(file, copy) == MARK_RECORD) {
        write_eor(copy);
    }
    assert_int_equal(file_next(file), MARK_END);
    for (int r = RECORDS - 1; r >= 0; r--) {
        Random random = {r};
        file_seek(copy, addresses[r]);
        for (int i = 0; i < r * r / 8; i++) {
            storable_line(&random, line, 150);
            assert_line(copy, line);
            assert_int_equal(file_position(copy), addresses[r]);
            file_control(copy->name, CIO_REWIND); /* as another File of that name might */
        }
        assert_int_equal(read_text(copy, line, sizeof line), -1);
        assert_int_equal(file_next(copy), MARK_RECORD);
    }
    for (int r = 1; r < RECORDS; r++) {
        assert_int_equal(file_position(copy), addresses[r]);
        file_control(copy->name, CIO_REWIND);
        assert_int_equal(file_next(copy), MARK_RECORD);
    }
    file_seek(copy, 0777777);
    assert_false(file_has_record(copy));
    file_return(file);
    file_return(copy);
    assert_int_equal(file_flags(NAME("A")), 0);
}

static void test_long_and_unterminated_lines(void **state) {
    (void)state;
    word *text;
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    for (int words = 31; words < 400; words += words < 34 ? 1 : 333) {
        for (int i = 0; i < words; i++) {
            write_word(file, NAME("ABCDEFGHIJ"));
        }
        write_word(file, 0);
    }
    write_word(file, NAME("UNFINISHED"));
    file_rewind(file);
    assert_int_equal(read_line(file, &text), 310);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(read_line(file, &text), LINE_COLUMNS);
        assert_int_equal(file->lines_cut, i);
    }
    assert_line(file, "UNFINISHED");
    assert_int_equal(read_line(file, &text), -1);
    file_return(file);
}

static void test_trailing_blanks_are_dropped_wherever_they_end(void **state) {
    (void)state;
    enum { MOST = 23 };
    static const char letters[] = "AB D:FGHI:K  NOPQ:STUVW";
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    for (int length = 0; length <= MOST; length++) {
        for (int blanks = 0; blanks <= MOST; blanks++) {
            print(file, "%.*s%*s", length, letters, blanks, "");
        }
    }
    file_rewind(file);
    for (int length = 0; length <= MOST; length++) {
        int trimmed = length;
        while (trimmed > 0 && letters[trimmed - 1] == ' ') {
            trimmed--;
        }
        for (int blanks = 0; blanks <= MOST; blanks++) {
            word *text;
            assert_int_equal(read_line(file, &text), trimmed);
        }
    }
    file_return(file);
}

static void test_paging(void **state) {
    (void)state;
    word *page = allocate(2 * PRU_WORDS * sizeof(word));
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    for (int i = 0; i < 3; i++) {
        fill_words(page, i, 2 * PRU_WORDS);
        assert_int_equal(write_prus(file, 0, page, 2), 2 * i + 1);
    }
    assert_int_equal(write_prus(file, 2, page, 1), 2);
    assert_int_equal(read_prus(file, 2, page, 2), 2 * PRU_WORDS);
    assert_true(page[0] == 2 && page[PRU_WORDS] == 1);
    assert_int_equal(file_prus(NAME("A")), 6);
    file_return(file);
}

/* Figure 3-3 of the Modify manual gives this directory of ALTPL1 the checksum 2117. */
static void test_directory(void **state) {
    (void)state;
    RecordInfo info;
    word name = 0;
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    assert_int_equal(find_directory(file, &name), -1);
    print(file, ".PROC,MAKE,X.");
    assert_int_equal(find_directory(file, &name), -1);
    file_next(file);
    start_directory(file, NAME("OPL"), 1);
    write_directory_entry(file, NAME("DECK2"), RECORD_OPL, 1);
    write_eof(file);
    write_eof(file);
    assert_int_equal(find_directory(file, &name), 1);
    assert_int_equal(name, NAME("OPL"));
    assert_int_equal(checksum_fold(checksum_add(0, file->out - 1, 3)), 02117);
    file_rewind(file);
    assert_true(peek_record(file, &info) && info.type == RECORD_PROC && info.name == NAME("MAKE"));
    file_return(file);
}

static void test_compile_files(void **state) {
    (void)state;
    const word sequence[] = {NAME("LONGNAME9 "), NAME(" 12")};
    const char *source = "      X = Y";
    char expected[100];
    char line[100];
    word text[LINE_WORDS];
    word packed[4];
    int words = compress_text(packed, text, pack_text(text, source, 11, CODE_DISPLAY), 0);
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    for (int width = 1; width < 30; width++) {
        assert_int_equal(write_modify_line(file, packed, words, width, NAME("MOD"), 345), 11);
    }
    for (int number = 1; number < 120; number++) {
        write_modify_line(file, packed, words, 60 + number / 12, NAME("LONGEST"), number);
    }
    for (int character_set = 0; character_set <= 064; character_set += 064) {
        write_eor(file);
        start_compressed(file, character_set);
        write_modify_compressed(file, packed, words, NAME("DECK1"), 12);
    }
    write_eor(file);
    start_compressed(file, 0);
    write_update_compressed(file, packed, words, sequence);
    file_rewind(file);
    assert_int_equal(source_format(file), SOURCE_PLAIN);
    for (int width = 1; width < 30; width++) {
        snprintf(expected, sizeof expected, "%-*.*sMOD        345", width, width, source);
        assert_line(file, expected);
    }
    for (int number = 1; number < 120; number++) {
        snprintf(expected, sizeof expected, "%-*sLONGEST%7d", 60 + number / 12, source, number);
        assert_line(file, expected);
    }
    for (int i = 0; i < 3; i++) {
        file_next(file);
        int format = source_format(file);
        unpack_text(line, sizeof line, text, read_source(file, format, text), CODE_DISPLAY);
        snprintf(expected, sizeof expected, "%-72s%s", source,
                 i < 2 ? "DECK1       12" : " LONGNAME9  12");
        assert_string_equal(line, expected);
        assert_int_equal(read_source(file, format, text), -1);
    }
    file_return(file);
}

static void test_listing_pages(void **state) {
    (void)state;
    char expected[130];
    Listing *listing = listing_open(NAME("A"), "TITLE");
    list_subtitle(listing, "SUB %d", 1);
    for (int i = 0; i < 2 * (PAGE_LINES - 4); i++) {
        list(listing, "%*d", i, i);
    }
    listing_close(listing);
    list(NULL, "NOTHING");
    File *file = file_open(NAME("A"), SMALL_BUFFER);
    file_rewind(file);
    for (int i = 0; i < 2 * (PAGE_LINES - 4); i++) {
        if (i % (PAGE_LINES - 4) == 0) {
            snprintf(expected, sizeof expected, "%-80s77/10/07.  09.00.00.     PAGE     %d",
                     "1TITLE", i ? 2 : 1);
            assert_line(file, expected);
            assert_line(file, "");
            assert_line(file, " SUB 1");
            assert_line(file, "");
        }
        snprintf(expected, sizeof expected, " %*d", i, i);
        assert_line(file, expected);
    }
    file_return(file);
}

int run_file_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_records_come_back_by_address_and_through_a_copy),
        cmocka_unit_test(test_long_and_unterminated_lines),
        cmocka_unit_test(test_trailing_blanks_are_dropped_wherever_they_end),
        cmocka_unit_test(test_paging),
        cmocka_unit_test(test_directory),
        cmocka_unit_test(test_compile_files),
        cmocka_unit_test(test_listing_pages)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
