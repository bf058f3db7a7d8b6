/* A library built here from docs/reference/member-libraries.md is read by the machine, and is
 * refused by name when its version or contents are wrong. */
#include "devices/media/tape_format.h"
#include "tests/support/unit.h"

enum { PRU = 64, MEMBER = PRU, PIECE = MEMBER + 19, DIRECTORY = 2 * PRU, WORDS = 3 * PRU };
enum { VERSION = 1, NAMES = 3, DIRECTORY_ADDRESS = 4, CHECKSUM = 5 };

typedef struct Library {
    uint64_t words[WORDS];
} Library;

/* Member A is the line HELLO, numbered 70. In EBCDIC order 27 of the 64 characters precede A. */
static Library sound_library(void) {
    Library library = {{015051502052214110257, 1, 0, 1, 3}};
    uint64_t *words = library.words;
    words[MEMBER] = 21;
    words[MEMBER + 2] = 1;
    words[PIECE] = 70ULL << 30 | 5;
    words[PIECE + 1] = 010051414170000000000;
    words[DIRECTORY] = 27ULL << 54;
    words[DIRECTORY + 4] = 1ULL << 30 | 2;
    for (int i = 0; i < 5; i++) {
        uint64_t sum = words[CHECKSUM] ^ words[DIRECTORY + i];
        words[CHECKSUM] = (sum << 1 | sum >> 59) & 077777777777777777777;
    }
    return library;
}

static int read_library(Sandbox *box, const Library *library, size_t words) {
    static TapeWriter writer;
    FILE *tape = fopen(sandbox_path(box, "lib.tap"), "wb");
    assert_non_null(tape);
    tape_writer_start(&writer, tape);
    writer.sink.words(&writer.sink, library->words, words);
    writer.sink.end(&writer.sink, LEVEL_RECORD);
    tape_writer_finish(&writer);
    assert_int_equal(fclose(tape), 0);
    return sandbox_run_deck(box, "JOB.\nGET(LIB)\nUPDTX(SYSLIB=LIB)\n~eor\n./ LIST A\n", "--put",
                            "LIB=lib.tap", NULL);
}

static void expect_refusal(Sandbox *box, int index, uint64_t value, const char *message) {
    Library library = sound_library();
    library.words[index] = value;
    assert_int_equal(read_library(box, &library, WORDS), 1);
    assert_contains(text_string(&box->errors), message);
}

static void the_documented_format_is_read(void **state) {
    Sandbox *box = *state;
    Library library = sound_library();
    char card[81];
    snprintf(card, sizeof card, "%-72s00000070", "HELLO");
    assert_int_equal(read_library(box, &library, WORDS), 0);
    assert_contains(text_string(&box->output), card);
}

static void another_version_is_refused_by_number(void **state) {
    expect_refusal(*state, VERSION, 2, "LIB HAS FORMAT VERSION 2. THIS SYSTEM READS VERSION 1.");
}

static void damage_is_reported(void **state) {
    const char *message = "LIBRARY LIB IS DAMAGED OR INCOMPLETE.";
    Sandbox *box = *state;
    Library library = sound_library();
    expect_refusal(box, NAMES, 2, message);
    expect_refusal(box, DIRECTORY_ADDRESS, 1ULL << 59, message);
    expect_refusal(box, DIRECTORY, 28ULL << 54, message);
    expect_refusal(box, MEMBER, 65, message);
    expect_refusal(box, PIECE, 11, message);
    assert_int_equal(read_library(box, &library, DIRECTORY), 1);
    assert_contains(text_string(&box->errors), message);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(the_documented_format_is_read),
                                       sandbox_test(another_version_is_refused_by_number),
                                       sandbox_test(damage_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
