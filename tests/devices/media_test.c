/* Character codes, text as people save it, records, and the pack containers. */
#include "devices/media/charset.h"
#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "devices/media/pack.h"
#include "devices/media/tape_format.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <sys/stat.h>
#include <unistd.h>

static void codes_match_the_published_tables(void **state) {
    (void)state;
    assert_int_equal(display_word("az09 .;"), 001323344555777000000);
    assert_int_equal(ascii_to_display('{'), NO_CODE);
    static const int pairs[][2] = {{'a', 07601},  {'z', 07632}, {'{', 07633}, {'~', 07636},
                                   {'@', 07401},  {'^', 07402}, {':', 07404}, {'`', 07407},
                                   {'\r', 07655}, {'A', 001}};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
        assert_int_equal(ascii_to_6_12(pairs[i][0]), pairs[i][1]);
    }
    for (int a = 0; a < 64; a++) {
        assert_int_equal(ascii_to_display(display_to_ascii[a]), a);
        for (int b = 0; b < a; b++) {
            assert_int_not_equal(display_to_punches[a], display_to_punches[b]);
            assert_int_not_equal(display_to_external_bcd[a], display_to_external_bcd[b]);
        }
    }
}

/* Decks */

/* The cards of the file "deck" as text, with marks as their punches in octal; or the problem. */
static const char *punched(Sandbox *box) {
    Problem problem;
    FILE *spool = spool_create(&problem);
    int jobs = 0;
    Text *text = &box->output;
    text->length = 0;
    if (!deck_punch_file(sandbox_path(box, "deck"), spool, &jobs, &problem)) {
        text_printf(text, "%s", problem.text);
    } else {
        rewind(spool);
        for (Card card; deck_read_card(spool, &card); text_add(text, "\n", 1)) {
            for (int column = 0; column < CARD_COLUMNS; column++) {
                int code = 0;
                while (code < 64 && display_to_punches[code] != card.columns[column]) {
                    code++;
                }
                text_printf(text, code < 64 ? "%c" : "<%o>",
                            code < 64 ? display_to_ascii[code] : card.columns[column]);
            }
            while (text->length > 0 && text->data[text->length - 1] == ' ') {
                text->length--;
            }
        }
        text_printf(text, "%d jobs", jobs);
    }
    fclose(spool);
    return text->data;
}

static const char *punched_from(Sandbox *box, const char *deck) {
    sandbox_write(box, "deck", deck);
    return punched(box);
}

static const char clean_deck[] = "JOB.\nA       B\n~eor\n\nC\n~eof\nD\n~eoi\n";
static const char clean_cards[] = "JOB.\nA       B\n<7>\n\nC\n<15>\nD\n<17>\n1 jobs";

static void decks_as_people_save_them_give_the_same_cards(void **state) {
    static const char *const variants[] = {
        clean_deck,
        "JOB.\r\nA       B\r\n~eor\r\n\r\nC\r\n~eof\r\nD\r\n~eoi\r\n",
        "JOB.\rA       B\r~eor\r\rC\r~eof\rD\r",
        "\xEF\xBB\xBF\n  \njob.\na\tb\n~EOR  \n\nc\n~EOF\nd\n~EOI\n\n\n",
        "JOB.\nA\xC2\xA0     \xA0"
        "B\n~\n\nC\n6/7/9\nD\n6/7/8/9\n\x1A",
        "JOB.\nA       B\n7/8/9\n\t\nC\n--EOF--\nD\x1A\x1A\r\n",
        "~* caf\xC3\xA9 {}\nJOB.\nA       B\n--EOR--\n\nC\n~eof\n~*\nD\n--EOI--",
        "JOB.\nA       B\t\t\t\t\t\t\t\t\t\t\t\t \n~eor\n\nC\n~eof\nD\n}\n~eoi\n",
        "JOB.\n~include s\xC3\xBC"
        "b/one,B \n~eof\nD"};
    Sandbox *box = *state;
    sandbox_write(box,
                  "s\xC3\xBC"
                  "b/one",
                  "${2:A}       ${1}\r\n~include two\r\n");
    sandbox_write(box,
                  "s\xC3\xBC"
                  "b/two",
                  "~eor\n\nC");
    for (size_t i = 0; i < sizeof variants / sizeof variants[0]; i++) {
        assert_string_equal(punched_from(box, variants[i]), clean_cards);
    }
    for (int form = 0; form < 4; form++) { /* UTF-16: either order, with or without a mark */
        int big = form % 2;
        char bytes[2 * sizeof clean_deck] = {big ? '\xFE' : '\xFF', big ? '\xFF' : '\xFE'};
        for (size_t i = 0; clean_deck[i]; i++) {
            bytes[2 + 2 * i + big] = clean_deck[i];
        }
        sandbox_write_bytes(box, "deck", bytes + (form & 2), sizeof bytes - (form & 2));
        assert_string_equal(punched(box), clean_cards);
    }
    gzFile compressed = gzopen(sandbox_path(box, "deck"), "w");
    gzputs(compressed, clean_deck);
    gzclose(compressed);
    assert_string_equal(punched(box), clean_cards);
    assert_int_equal(truncate(sandbox_path(box, "deck"), 25), 0);
    assert_contains(punched(box), "the gzip data is cut short");
}

static void decks_hold_several_jobs_escapes_and_binary_cards(void **state) {
    assert_string_equal(punched_from(*state, "A.\n~eoi\n\nB.\n~=7/8/9\n~bin77770003\n"),
                        "A.\n<17>\nB.\n7/8/9\n<5><7777><3>\n<17>\n2 jobs");
}

static void a_reader_for_026_gets_that_code_in_every_job(void **state) {
    Problem problem;
    FILE *spool = spool_create(&problem);
    int jobs = 0;
    Card card;
    sandbox_write(*state, "deck", "A.\n~eoi\n(=\n");
    assert_true(deck_punch_with(sandbox_path(*state, "deck"), &(TextContext){.punch_026 = true},
                                spool, &jobs, &problem));
    rewind(spool);
    for (int i = 0; i < 3; i++) {
        assert_true(deck_read_card(spool, &card));
    }
    assert_int_equal(card.columns[0], 01042); /* 0-8-4 */
    assert_int_equal(card.columns[1], 00102); /* 8-3 */
    fclose(spool);
}

static void bad_decks_name_the_file_line_and_column(void **state) {
    static const char *const cases[][2] = {
        {"JOB.\nAB{\n", "deck: line 2, column 3: '{' has no display code"},
        {"JOB.\r\n\r\n\t\xE2\x80\x9C\n", "deck: line 3, column 9: character U+201C"},
        {"JOB.\n\x1B[2J\n", "line 2, column 1: character U+001B"},
        {"JOB.\nA\x1A\nB\n", "line 2, column 2: character U+001A"},
        {"JOB.\n12345678::A\n", "line 2, column 9: '::'"},
        {"JOB.\n~eorr\n", "the marks are"},
        {"JOB.\n~bin0009\n", "line 2, column 8"},
        {"JOB.\nA${1}\n", "line 2, column 2: ${1} has no value"},
        {"JOB.\n~include none\n", "line 2, column 10: cannot include"},
        {"JOB.\n~include bad\n", "bad: line 1, column 2"},
        {"JOB.\n~include deck\n", "limit of 16"},
        {"~eor\nJOB.\n", "line 1, column 1: a job must start"},
        {"\n~eoi\n", "holds no job"}};
    sandbox_write(*state, "bad", "A|\n");
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_contains(punched_from(*state, cases[i][0]), cases[i][1]);
    }
}

static void limits_stop_endless_input(void **state) {
    Text text = {0};
    text_printf(&text, "JOB.%20000s\n%010001d\n", "", 0);
    assert_contains(punched_from(*state, text.data),
                    "line 2, column 10001: the line is longer than");
    text.length = 0;
    for (int i = 0; i < 101; i++) {
        text_printf(&text, "~include level1\n");
    }
    sandbox_write(*state, "level1", "");
    sandbox_write(*state, "level0", text.data);
    for (char *digit = text.data; (digit = strchr(digit, '1'));) {
        *digit = '0';
    }
    assert_contains(punched_from(*state, text.data), "limit of 10000 includes");
    text_free(&text);
}

/* Records */

typedef struct Octal {
    RecordSink sink;
    Text text;
} Octal;

static void octal_words(RecordSink *sink, const uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_printf(&((Octal *)sink)->text, "%020llo ", (unsigned long long)words[i]);
    }
}

static void octal_end(RecordSink *sink, int level) {
    text_printf(&((Octal *)sink)->text, "end%o ", level);
}

static void assert_words(Sandbox *box, TextCode code, const char *text, const char *expected) {
    Octal octal = {{octal_words, octal_end}, {0}};
    Problem problem = {""};
    sandbox_write(box, "in", text);
    text_to_records(sandbox_path(box, "in"), code, &octal.sink, NULL, &problem);
    assert_string_equal(problem.text, "");
    assert_string_equal(text_string(&octal.text), expected);
    text_free(&octal.text);
}

static void lines_end_in_at_least_twelve_zero_bits(void **state) {
    assert_words(*state, CODE_DISPLAY, "", "");
    assert_words(*state, CODE_DISPLAY, "abcdefgh  \n\nA:\n~eof\n~eor\n",
                 "01020304050607100000 00000000000000000000 01005500000000000000 end0 end17 end0 ");
    assert_words(*state, CODE_DISPLAY, "ABCDEFGHI\n~eor\n~eoi\n",
                 "01020304050607101155 00000000000000000000 end0 ");
    assert_words(*state, CODE_6_12, "Ab:\n", "01760274045500000000 end0 ");
}

static const char *through_tape(Sandbox *box, TextCode code, const char *text) {
    Problem problem = {""};
    bool binary = false;
    sandbox_write(box, "in", text);
    FILE *tape = file_to_tape(sandbox_path(box, "in"), code, NULL, &problem);
    assert_string_equal(problem.text, "");
    assert_true(tape_to_file(tape, sandbox_path(box, "out"), code, &binary, &problem));
    assert_false(binary);
    fclose(tape);
    return sandbox_read(box, "out");
}

static void marks_come_back_without_the_last(void **state) {
    static const char *const same[] = {"",
                                       "A\n~eor\nB\n",
                                       "A\n~eof\nB\n~eof\n",
                                       "A\n~eor\n~eor\n",
                                       "~eor\nA\n",
                                       "~eof\n~eof\n",
                                       "~eor\n~eof\n",
                                       "\n",
                                       "A:\n:\n1234567::A\n123456789::\n",
                                       "~=7/8/9\n~=--EOF--\n"};
    for (size_t i = 0; i < sizeof same / sizeof same[0]; i++) {
        assert_string_equal(through_tape(*state, CODE_DISPLAY, same[i]), same[i]);
    }
    assert_string_equal(through_tape(*state, CODE_DISPLAY, "a \n~eor\n~eof\nb\n~\n"),
                        "A\n~eof\nB\n");
}

static void printable_ascii_comes_back_exactly(void **state) {
    static const char *const hard[] = {"~=~eor",
                                       "~=~=~",
                                       "~=plain",
                                       "~=~* no comment",
                                       "~=~include x",
                                       "}",
                                       "::::::::::::::::::::",
                                       " ",
                                       "${1}",
                                       "\f",
                                       "~=6/7/8/9  ",
                                       "^A@A"};
    Random random = {7};
    Text text = {0};
    for (size_t i = 0; i < sizeof hard / sizeof hard[0]; i++) {
        text_printf(&text, "%s\n", hard[i]);
    }
    for (int line = 0; line < 5000; line++) {
        text_add(&text, "X", 1); /* so that chance makes no mark */
        for (int length = random_below(&random, line % 2 ? 12 : 200); length > 0; length--) {
            text_printf(&text, "%c",
                        random_below(&random, 3) ? random_between(&random, ' ', '~')
                                                 : ": "[length % 2]);
        }
        text_add(&text, "\n", 1);
    }
    assert_true(text_expect_equal(text.data, through_tape(*state, CODE_6_12, text.data)));
    text_free(&text);
}

static void escape_characters_never_reach_host_text(void **state) {
    assert_string_equal(through_tape(*state, CODE_DISPLAY, "^>[2J^A\n"), "^>[2J^A\n");
    Problem problem;
    bool binary;
    FILE *tape = file_to_tape(sandbox_path(*state, "in"), CODE_DISPLAY, NULL, &problem);
    assert_true(tape_to_file(tape, sandbox_path(*state, "out"), CODE_6_12, &binary, &problem));
    assert_string_equal(sandbox_read(*state, "out"), "^>[2Ja\n"); /* 7673 would be ESC */
    fclose(tape);
}

/* Host files and packs */

static void publishing_keeps_links_and_modes(void **state) {
    Sandbox *box = *state;
    Problem problem;
    FILE *spool = spool_create(&problem);
    fputs("new", spool);
    sandbox_write(box, "file", "old");
    chmod(box->path, 0640);
    assert_int_equal(symlink("file", sandbox_path(box, "link")), 0);
    assert_true(file_publish(spool, box->path, &problem));
    assert_string_equal(sandbox_read(box, "file"), "new");
    struct stat status;
    stat(box->path, &status);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_false(file_publish(spool, "/dev/full", &problem));
    assert_false(file_can_publish(sandbox_path(box, "none/file"), &problem));
    assert_false(file_can_publish(box->folder, &problem));
    fclose(spool);
}

static void packs_are_saved_in_both_containers(void **state) {
    Sandbox *box = *state;
    Problem problem;
    uint16_t words[PACK_SECTOR_WORDS] = {01234, 05670, [321] = 07777};
    Pack *pack = pack_create();
    assert_true(pack_write(pack, 0x10203, words));
    assert_false(pack_write(pack, 823 * 19 * 24, words));

    assert_true(pack_save_full(pack, sandbox_path(box, "full"), &problem));
    uint8_t bytes[600];
    FILE *full = fopen(box->path, "r");
    fseek(full, 0x10203 * 512L, SEEK_SET);
    assert_int_equal(fread(bytes, 1, 512, full), 512);
    assert_memory_equal(bytes, "\x29\xCB\xB8", 3);
    assert_memory_equal(bytes + 480, "\x00\x0F\xFF\x00", 4);
    fseek(full, 0, SEEK_END);
    assert_int_equal(ftell(full), 823L * 19 * 24 * 512);
    fclose(full);

    assert_true(pack_save_compressed(pack, sandbox_path(box, "pack.gz"), &problem));
    pack_destroy(pack);
    gzFile compressed = gzopen(box->path, "r");
    assert_int_equal(gzread(compressed, bytes, sizeof bytes), 516);
    assert_false(gzdirect(compressed));
    assert_memory_equal(bytes, "\3\2\1\0\x29\xCB\xB8", 7);
    gzclose(compressed);

    pack = pack_load_compressed(box->path, &problem);
    uint16_t read[PACK_SECTOR_WORDS];
    assert_true(pack_read(pack, 0x10203, read));
    assert_memory_equal(read, words, sizeof words);
    assert_false(pack_write(pack, 0, words));
    pack_destroy(pack);
    sandbox_write(box, "bad", "not a pack");
    assert_null(pack_load_compressed(box->path, &problem));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codes_match_the_published_tables),
        sandbox_test(decks_as_people_save_them_give_the_same_cards),
        sandbox_test(decks_hold_several_jobs_escapes_and_binary_cards),
        sandbox_test(a_reader_for_026_gets_that_code_in_every_job),
        sandbox_test(bad_decks_name_the_file_line_and_column),
        sandbox_test(limits_stop_endless_input),
        sandbox_test(lines_end_in_at_least_twelve_zero_bits),
        sandbox_test(marks_come_back_without_the_last),
        sandbox_test(printable_ascii_comes_back_exactly),
        sandbox_test(escape_characters_never_reach_host_text),
        sandbox_test(publishing_keeps_links_and_modes),
        sandbox_test(packs_are_saved_in_both_containers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
