/* The word layouts of libraries and of the compressed compile file, encoded directly from the
 * UPDATE Instant, and what UPDATE says of libraries that are foreign or damaged. */
#include "devices/media/charset.h"
#include "devices/media/tape_format.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

/* A file is an array of words, with these among them. */
#define EOR (UINT64_C(1) << 60)
#define END (UINT64_C(2) << 60)
#define ANY (UINT64_C(3) << 60)

enum { MOST_WORDS = 400 };

typedef struct Image {
    RecordSink sink;
    uint64_t words[MOST_WORDS];
    int count;
} Image;

static const char source_and_set[] = "~eor\n"
                                     "*DECK A\n"
                                     "     X:  Y\n"
                                     "~eor\n"
                                     "*IDENT B\n"
                                     "*D A.2\n"
                                     "Z\n";

#define YANK 031011613535353000000
#define NAME_A 001000000000000000000
#define NAME_B 002000000000000000000
#define DECK_A 047040503135501000000
#define X_Y 055000330000155553100 /* column 1, four blanks, X, a colon, two blanks, Y */
#define Z 032000000000000000000

/* clang-format off */
/* A line for each table or card. Identifiers count from 1. */
static const uint64_t sequential[] = {
    003100503130037003147, /* CHECK, character set 4, Y, asterisk */
    000000000000003000002,
    YANK | 1, NAME_A, NAME_B,
    YANK, NAME_A,
    060000001000001200002, DECK_A,
    000000001000002200002, 040000003000000000000, X_Y,
    060000001000001200003, Z,
    ANY, EOR, END};
enum { FIRST_CARD = 7, SECOND_CARD = 9, CHECKSUM = 14 };

/* Identifiers count from 0. The records are at PRUs 1 to 6. */
static const uint64_t random_library[] = {
    EOR,
    060000001000001200001, DECK_A,
    000000001000002200001, 040000002000000000000, X_Y,
    060000001000001200002, Z, EOR,
    YANK, 1, NAME_A, 2, EOR,
    YANK | 1, NAME_A, NAME_B, EOR,
    070000000040000000003, 000000000030000000004, 037003147, EOR,
    070000000040000000003, 000000000030000000004, 037003147, EOR,
    END};
enum { DECK_LIST = 9, INDEX = 18, SECOND_INDEX = 22 };
/* clang-format on */

static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Image *image = (Image *)sink;
    assert_in_range(image->count + count, 0, MOST_WORDS);
    memcpy(image->words + image->count, words, count * sizeof *words);
    image->count += (int)count;
}

static void take_mark(RecordSink *sink, int level) {
    take_words(sink, &(uint64_t){EOR | (uint64_t)level}, 1);
}

static Image read_tape(Sandbox *box, const char *name) {
    Image image = {.sink = {take_words, take_mark}};
    Problem problem;
    assert_true(
        file_to_records(sandbox_path(box, name), CODE_DISPLAY, &image.sink, NULL, &problem));
    take_words(&image.sink, &(uint64_t){END}, 1);
    return image;
}

static void expect_tape(Sandbox *box, const char *name, const uint64_t *expected) {
    Image image = read_tape(box, name);
    for (int i = 0; i < image.count; i++) {
        if (expected[i] != image.words[i] && (expected[i] != ANY || image.words[i] >> 30 != 0)) {
            fail_msg("word %d of %s is %020lo, not %020lo", i, name, image.words[i], expected[i]);
        }
    }
}

static Image copy_of(const uint64_t *words) {
    Image image = {0};
    do {
        image.words[image.count] = *words == ANY ? 012345 : *words;
    } while (image.count++, *words++ != END);
    return image;
}

static Image changed(const uint64_t *words, int at, uint64_t value) {
    Image image = copy_of(words);
    image.words[at] = value;
    return image;
}

static Image cut_at(const uint64_t *words, int at) {
    Image image = changed(words, at, EOR);
    image.words[at + 1] = END;
    return image;
}

/* Runs UPDATE on each image in turn, in one job, printing its compile file. */
static void run_on(Sandbox *box, const Image *images, int count, const char *input) {
    enum { MOST_IMAGES = 24 };
    char puts[MOST_IMAGES][32];
    const char *arguments[MOST_IMAGES + 4] = {"cdc6600", "run", "job"};
    Text deck = {0};
    assert_in_range(count, 1, MOST_IMAGES);
    text_printf(&deck, "JOB.\nNOEXIT.\n");
    for (int i = 0; i < count; i++) {
        snprintf(puts[i], sizeof puts[i], "--put=L%d=l%d.tap", i, i);
        arguments[3 + i] = puts[i];
        FILE *tape = fopen(sandbox_path(box, strrchr(puts[i], '=') + 1), "wb");
        TapeWriter writer;
        tape_writer_start(&writer, tape);
        for (const uint64_t *word = images[i].words; *word != END; word++) {
            if (*word == EOR) {
                writer.sink.end(&writer.sink, LEVEL_RECORD);
            } else {
                writer.sink.words(&writer.sink, word, 1);
            }
        }
        tape_writer_finish(&writer);
        fclose(tape);
        text_printf(&deck, "GET(L%d)\nUPDATE(P=L%d,F,N,L=0,R=NP)\n", i, i);
    }
    text_printf(&deck, "REWIND(COMPILE)\nCOPYSBF(COMPILE,OUTPUT)\n");
    for (int i = 0; i < count; i++) {
        text_printf(&deck, "~eor\n%s", input);
    }
    sandbox_write(box, "job", deck.data);
    text_free(&deck);
    if (sandbox_execute(box, arguments) != 0) {
        sandbox_show(box);
        fail();
    }
}

static int occurrences(const Sandbox *box, const char *part) {
    int count = 0;
    for (const char *at = box->output.data; (at = strstr(at, part)) != NULL; at++) {
        count++;
    }
    return count;
}

/* Version 0.1.0 ended a name at an underline, so it listed the deck of DECK A_B as A. */
static void a_deck_listed_under_the_start_of_its_name_is_read(void **state) {
    const uint64_t deck_a_b = 047040503135501650200;
    Image images[] = {changed(sequential, FIRST_CARD + 1, deck_a_b),
                      changed(random_library, 2, deck_a_b)};
    run_on(*state, images, 2, "*IDENT C\n*I A.1\nADDED\n");
    assert_int_equal(occurrences(*state, "ADDED "), 2);
    assert_int_equal(occurrences(*state, "A_B"), 0);
}

static void damage_leaves_a_direct_access_new_library_alone(void **state) {
    Sandbox *box = *state;
    Image image = changed(random_library, 6, 060000001000001200077);
    run_on(box, &image, 1, "");
    assert_int_equal(occurrences(box, "IDENTIFIER NOT IN THE DIRECTORY"), 1);
    const char *deck =
        "JOB.\nGET(OLDPL)\nDEFINE(NEWPL)\nCOPYBR(INPUT,NEWPL)\nUPDATE(F,N,I=0)\n~eor\nKEPT\n";
    assert_int_equal(sandbox_run_deck(box, deck, "--put=OLDPL=l0.tap", "--get=NEWPL=kept", NULL),
                     1);
    assert_string_equal(sandbox_read(box, "kept"), "KEPT\n");
}

/* The first run has neither output file yet, and each of the others has one of them. */
static void damage_leaves_no_output_and_spoils_no_local_file(void **state) {
    Sandbox *box = *state;
    Image image = changed(random_library, 6, 060000001000001200077);
    run_on(box, &image, 1, "");
    const char *deck = "JOB.\nNOEXIT.\nGET(OLDPL)\nCOPYBR(INPUT,A)\nCOPYBR(INPUT,B)\n"
                       "UPDATE(F,N,I=0)\nSAVE(NEWPL)\nSAVE(COMPILE)\n"
                       "UPDATE(F,N=A,I=0)\nUPDATE(F,C=B,I=0)\nSAVE(A,B)\n"
                       "~eor\nKEPT\n~eor\nALSO\n";
    assert_int_equal(
        sandbox_run_deck(box, deck, "--put=OLDPL=l0.tap", "--get=A=a", "--get=B=b", NULL), 0);
    assert_int_equal(occurrences(box, "1 UPDATE ERROR, RUN ABORTED"), 3);
    assert_contains(box->output.data, "NEWPL NOT FOUND");
    assert_contains(box->output.data, "COMPILE NOT FOUND");
    assert_string_equal(sandbox_read(box, "a"), "KEPT\n");
    assert_string_equal(sandbox_read(box, "b"), "ALSO\n");
}

static void what_is_written_has_the_documented_layout(void **state) {
    Sandbox *box = *state;
    Text deck = {0};
    text_printf(&deck,
                "JOB.\nUPDATE(N=OLDPL,X)\nUPDATE(N=RANDOM,C=0)\nUPDATE(P=RANDOM,B,N=SEQ)\n"
                "UPDATE(P=RANDOM,I=0,W,H=3,N=SET63,C=0)\nUPDATE(P=SET63,I=0,W,H=4,N=SET64,C=0)\n"
                "SAVE(RANDOM)\nSAVE(SEQ)\nSAVE(SET63)\nSAVE(SET64)\nSAVE(COMPILE)\n%s",
                source_and_set);
    assert_int_equal(sandbox_run_deck(box, deck.data, "--get=RANDOM=random.tap",
                                      "--get=SEQ=seq.tap", "--get=SET63=63.tap",
                                      "--get=SET64=64.tap", "--get=COMPILE=x.tap", NULL),
                     0);
    text_free(&deck);
    expect_tape(box, "random.tap", random_library);
    expect_tape(box, "seq.tap", sequential);
    expect_tape(box, "64.tap", sequential);
    assert_int_equal(read_tape(box, "63.tap").words[0], 003100503130036000047);
    expect_tape(box, "x.tap",
                (const uint64_t[]){077000000000000000000, display_word("A         "),
                                   display_word("  2    ") | 1, X_Y, EOR, END});
}

static void a_deck_card_that_fills_its_word_gets_a_terminator(void **state) {
    Sandbox *box = *state;
    const char *deck = "JOB.\nUPDATE(N)\nSAVE(NEWPL)\n~eor\n*DECK FULL\n";
    assert_int_equal(sandbox_run_deck(box, deck, "--get=NEWPL=new.tap", NULL), 0);
    const uint64_t record[] = {060000002000001200001, display_word("*DECK FULL"), 0, EOR};
    assert_memory_equal(read_tape(box, "new.tap").words + 1, record, sizeof record);
}

/* Its header has neither a character set nor the Y that says a colon is code 00. */
static void a_sequential_library_without_y_has_63_characters(void **state) {
    Sandbox *box = *state;
    Image image = changed(sequential, 0, 003100503130000000047);
    image.words[CHECKSUM - 1] = Z | UINT64_C(063) << 48 | Z >> 12;
    run_on(box, &image, 1, "*IDENT C\n");
    assert_int_equal(occurrences(box, "Z:Z"), 1);
}

static void foreign_libraries_are_read_with_either_base(void **state) {
    Sandbox *box = *state;
    Image images[] = {copy_of(sequential), copy_of(sequential), copy_of(random_library),
                      cut_at(random_library, SECOND_INDEX - 1)};
    static const int sequential_bytes[] = {FIRST_CARD, SECOND_CARD, SECOND_CARD + 3};
    for (int i = 0; i < 3; i++) {
        images[1].words[sequential_bytes[i]]--;
        images[3].words[sequential_bytes[i] - FIRST_CARD + 1]++;
    }
    images[1].words[SECOND_CARD + 1] -= UINT64_C(1) << 36;
    images[3].words[4] += UINT64_C(1) << 36;
    run_on(box, images, 4, "*IDENT C\n*I B.1\nNEW\n*YANK B\n");
    char line[100];
    snprintf(line, sizeof line, "%-72s A           2\n", "     X:  Y");
    assert_int_equal(occurrences(box, line), 4);
    assert_int_equal(occurrences(box, " C           1\n"), 4);
    assert_int_equal(occurrences(box, " B           1\n"), 0);
    assert_int_equal(occurrences(box, "CHECKSUM OF L"), 2);
}

static void damage_is_named_and_the_last_sound_card_quoted(void **state) {
    Sandbox *box = *state;
    Image endless = cut_at(sequential, 100);
    memset(&endless.words[SECOND_CARD + 1], 0, (99 - SECOND_CARD) * sizeof(uint64_t));
    Image old_format = copy_of(sequential + 1);
    const struct {
        Image image;
        const char *message;
    } faults[] = {
        {cut_at(sequential, 1), "THE HEADER IS CUT SHORT"},
        {cut_at(sequential, 4), "THE DIRECTORY IS CUT SHORT"},
        {cut_at(sequential, 6), "THE DECK LIST IS CUT SHORT"},
        {cut_at(sequential, FIRST_CARD), "THE RECORD ENDS TOO SOON"},
        {cut_at(sequential, CHECKSUM), "THE RECORD ENDS WITHIN A CARD"},
        {changed(sequential, 1, 0), "BAD TABLE LENGTHS"},
        {changed(sequential, 1, 0100000700000), "ITS TABLES DO NOT FIT"},
        {changed(sequential, 2, NAME_B), "DOES NOT START WITH YANK$$$"},
        {changed(sequential, 6, NAME_B), "A DECK OF THE DECK LIST IS MISSING"},
        {changed(sequential, SECOND_CARD, 060007777000002200002), "BAD WORD COUNT"},
        {changed(sequential, SECOND_CARD, 000000001000002200077), "NOT IN THE DIRECTORY"},
        {endless, "HISTORY HAS NO END"},
        {old_format, "OLD SEQUENTIAL FORMAT"},
        {cut_at(random_library, INDEX - 1), "NO CHECK WORD OR RANDOM INDEX"},
        {changed(random_library, SECOND_INDEX + 1, 030000000077), "BAD ADDRESS IN THE RANDOM"},
        {changed(random_library, DECK_LIST + 3, 0777), "BAD ENTRY IN THE DECK LIST"},
        {changed(random_library, 2, Z), "DECK A HAS NO DECK OR COMDECK CARD"},
    };
    enum { FAULTS = sizeof faults / sizeof faults[0] };
    Image images[FAULTS];
    for (int i = 0; i < FAULTS; i++) {
        images[i] = faults[i].image;
    }
    run_on(box, images, FAULTS, "*COMPILE A\n");
    const char *rest = box->output.data;
    for (int i = 0; i < FAULTS; i++) {
        assert_contains(rest, faults[i].message);
        rest = strstr(rest, faults[i].message);
    }
    assert_int_equal(occurrences(box, "1 UPDATE ERROR, RUN ABORTED"), FAULTS);
    assert_int_equal(occurrences(box, "DAMAGED IN PRU 1, AFTER THIS CARD"), 4);
    assert_int_equal(occurrences(box, "*DECK A"), 3);
}

/* The deck's second card has as long a history as a card can. */
static void a_history_cannot_outgrow_its_card(void **state) {
    Image image = copy_of(sequential);
    int at = SECOND_CARD + 1;
    for (int i = 0; i < 63; i++) {
        image.words[at++] = 000000003200003000003 | (i == 62 ? UINT64_C(1) << 59 : 0);
    }
    memcpy(&image.words[at], (const uint64_t[]){X_Y, 0, EOR, END}, 4 * sizeof(uint64_t));
    run_on(*state, &image, 1, "*R A.2\n");
    assert_int_equal(occurrences(*state, "A CARD HAS TOO LONG A HISTORY"), 1);
}

/* Whatever happens, UPDATE itself must end the step, one way or the other. */
static void any_flipped_bits_end_in_a_message(void **state) {
    enum { TRIALS = 24 };
    Sandbox *box = *state;
    Random random = {4};
    Image images[TRIALS];
    for (int i = 0; i < TRIALS; i++) {
        images[i] = copy_of(i % 2 ? sequential : random_library);
        for (int flips = 0; flips < 2; flips++) {
            uint64_t *word = &images[i].words[random_below(&random, images[i].count)];
            *word ^= *word < EOR ? UINT64_C(1) << random_below(&random, 60) : 0;
        }
    }
    run_on(box, images, TRIALS, "*IDENT C\n*I B.1\nNEW\n*YANK B\n");
    assert_int_equal(occurrences(box, "RUN ABORTED") + occurrences(box, "UPDATE COMPLETE"), TRIALS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(what_is_written_has_the_documented_layout),
        sandbox_test(damage_leaves_a_direct_access_new_library_alone),
        sandbox_test(damage_leaves_no_output_and_spoils_no_local_file),
        sandbox_test(a_deck_listed_under_the_start_of_its_name_is_read),
        sandbox_test(a_deck_card_that_fills_its_word_gets_a_terminator),
        sandbox_test(a_sequential_library_without_y_has_63_characters),
        sandbox_test(foreign_libraries_are_read_with_either_base),
        sandbox_test(damage_is_named_and_the_last_sound_card_quoted),
        sandbox_test(a_history_cannot_outgrow_its_card),
        sandbox_test(any_flipped_bits_end_in_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
