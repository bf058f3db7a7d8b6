/* Damaged and truncated libraries give the manual's messages, and are never written to. */
#include "devices/media/tape_format.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { MOST_WORDS = 200, RANDOM_TRIALS = 24 };

/* The records of the library that set_up makes, and places in them by the manual's section 8. */
enum { FIRST_DECK, SECOND_DECK, DIRECTORY, RECORDS };
enum { NAME_WORD = 1, TABLE_WORD = 017, FIRST_LINE = 021, FIRST_ADDRESS = 021 };

typedef struct Library {
    RecordSink sink;
    uint64_t words[RECORDS][MOST_WORDS];
    size_t lengths[RECORDS];
    int count;
} Library;

static Library sound;
static Sandbox box;

static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Library *library = (Library *)sink;
    assert_true(library->count < RECORDS);
    size_t *length = &library->lengths[library->count];
    assert_true(*length + count <= MOST_WORDS);
    memcpy(library->words[library->count] + *length, words, count * sizeof *words);
    *length += count;
}

static void take_end(RecordSink *sink, int level) {
    ((Library *)sink)->count += level == LEVEL_RECORD;
}

static int set_up(void **state) {
    (void)state;
    sandbox_open(&box);
    sandbox_write(&box, "source",
                  "ONE\nFIRST LINE\n*CALL TWO\nTHE    LAST\n~eor\nTWO\nCOMMON\nA:B\n");
    assert_int_equal(
        sandbox_run_deck(&box,
                         "MAKE.\nGET(SRC)\nMODIFY(P=0,N,F,C=0,L=0)\nSAVE(NPL)\n~eor\n"
                         "*CREATE SRC\n*IDENT OLD\n*DECK ONE\n*D 3\nANOTHER LINE, THE LAST\n",
                         "--put", "SRC=source", "--get", "NPL=sound.tap", NULL),
        0);
    Problem problem;
    sound.sink = (RecordSink){take_words, take_end};
    assert_true(file_to_records(sandbox_path(&box, "sound.tap"), CODE_DISPLAY, &sound.sink, NULL,
                                &problem));
    assert_int_equal(sound.count, RECORDS);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    sandbox_close(&box);
    return 0;
}

static int occurrences(const char *text) {
    int count = 0;
    for (const char *at = text_string(&box.output); (at = strstr(at, text)) != NULL; at++) {
        count++;
    }
    return count;
}

static void write_tape(const Library *library) {
    static TapeWriter writer;
    FILE *tape = fopen(sandbox_path(&box, "damaged.tap"), "wb");
    assert_non_null(tape);
    tape_writer_start(&writer, tape);
    for (int i = 0; i < library->count; i++) {
        writer.sink.words(&writer.sink, library->words[i], library->lengths[i]);
        writer.sink.end(&writer.sink, LEVEL_RECORD);
    }
    tape_writer_finish(&writer);
    assert_int_equal(fclose(tape), 0);
}

/* Puts the library through Modify and OPLEDIT. Both must end with a message of their own. */
static void use(const Library *library) {
    write_tape(library);
    int status = sandbox_run_deck(&box,
                                  "DAMAGE,T2.\nGET(OPL,BEFORE=OPL)\nNOEXIT.\n"
                                  "MODIFY(N,S,F,L=LIST,LO=ADIM,Z)/*DECK ONE/*D 1/NEW\n"
                                  "OPLEDIT(N,F,L=LIST,Z)/*PULLMOD OLD/*PULLALL/*PURGE OLD\n"
                                  "ONEXIT.\nVERIFY(OPL,BEFORE,R,A)\n",
                                  "--put", "OPL=damaged.tap", NULL);
    int endings = occurrences("PL ERROR IN DECK") + occurrences("ERROR IN DIRECTORY.") +
                  occurrences("PROGRAM LIBRARY EMPTY.") + occurrences("MODIFICATION COMPLETE.") +
                  occurrences("MODIFICATION ERRORS.") + occurrences("DIRECTIVE ERRORS.") +
                  occurrences("OPLEDIT COMPLETE.") + occurrences("OPLEDIT ERRORS.");
    if (status != 0 || endings != 2) {
        sandbox_show(&box);
        fail();
    }
}

static void expect(const Library *library, const char *message) {
    use(library);
    if (occurrences(message) != 2) {
        sandbox_show(&box);
        fail_msg("expected %s from both programs", message);
    }
}

static void expect_after_flip(int record, int index, uint64_t bits, const char *message) {
    Library library = sound;
    library.words[record][index] ^= bits;
    expect(&library, message);
}

static void expect_after_cut(int record, size_t length, int records, const char *message) {
    Library library = sound;
    library.lengths[record] = length;
    library.count = records;
    expect(&library, message);
}

static void bad_decks_are_named(void **state) {
    (void)state;
    const char *message = "PL ERROR IN DECK ONE.";
    expect_after_flip(FIRST_DECK, 0, 1ULL << 59, message);
    expect_after_flip(FIRST_DECK, NAME_WORD, 1ULL << 59, message);
    expect_after_flip(FIRST_DECK, TABLE_WORD, 07000, message);         /* more sets than words */
    expect_after_flip(FIRST_DECK, FIRST_LINE, 034ULL << 54, message);  /* text past the end */
    expect_after_flip(FIRST_DECK, FIRST_LINE, 0100ULL << 18, message); /* no such set */
    expect_after_cut(FIRST_DECK, sound.lengths[FIRST_DECK] - 1, RECORDS, message);
    expect_after_cut(SECOND_DECK, 5, RECORDS, "PL ERROR IN DECK TWO.");
    expect_after_flip(DIRECTORY, FIRST_ADDRESS, 3, message); /* the other deck's address */
}

/* An inactive line of no words, numbered on from a run of plain lines, must not join the run. */
static void a_line_without_text_is_damage(void **state) {
    (void)state;
    Library library = sound;
    uint64_t *words = library.words[FIRST_DECK];
    size_t at = FIRST_LINE;
    for (int line = 1; line <= 2; line++) {
        at += 1 + (words[at] >> 54 & 037);
    }
    memmove(&words[at + 1], &words[at], (library.lengths[FIRST_DECK]++ - at) * sizeof *words);
    words[at] = 3ULL << 36 | 0200000ULL << 18;
    write_tape(&library);
    assert_int_equal(sandbox_run_deck(&box, "DAMAGE.\nGET(OPL)\nMODIFY(N,F,C=0,I=0)\n", "--put",
                                      "OPL=damaged.tap", NULL),
                     1);
    assert_true(occurrences("PL ERROR IN DECK ONE.") > 0);
}

static void bad_directories_are_refused(void **state) {
    (void)state;
    const char *message = "ERROR IN DIRECTORY.";
    expect_after_cut(SECOND_DECK, 5, DIRECTORY, message);
    expect_after_cut(DIRECTORY, sound.lengths[DIRECTORY] - 1, RECORDS, message);
    expect_after_flip(DIRECTORY, TABLE_WORD, 0700000, message);
    expect_after_flip(DIRECTORY, FIRST_ADDRESS, 01000, message);
    expect_after_flip(DIRECTORY, FIRST_ADDRESS, 1, message);
}

static void random_damage_ends_cleanly(void **state) {
    (void)state;
    Random random = {1977};
    for (int trial = 0; trial < RANDOM_TRIALS; trial++) {
        Library library = sound;
        int record = random_below(&random, RECORDS);
        int index = random_between(&random, TABLE_WORD - 1, (int)library.lengths[record] - 1);
        uint64_t ones = (1ULL << 60) - 1;
        uint64_t *word = &library.words[record][index];
        switch (trial % 4) {
        case 0:
            *word = random_bits(&random) & ones;
            break;
        case 1:
            *word = random_below(&random, 2) ? ones : 0;
            break;
        default:
            *word ^= 1ULL << random_below(&random, 60);
        }
        use(&library);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bad_decks_are_named),
                                       cmocka_unit_test(a_line_without_text_is_damage),
                                       cmocka_unit_test(bad_directories_are_refused),
                                       cmocka_unit_test(random_damage_ends_cleanly)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
