/* Tapes from other makers' machines: card images in several codes, and raw blocks. */
#include "tests/emu/tape/checks.h"
#include "tests/support/random.h"

#include <ctype.h>

typedef enum Code { ASCII, EBCDIC, BCD, BCD_WITH_PARITY, CODES } Code;
enum { CARDS = 100 };

/* Only letters, digits and the blank are needed. */
static uint8_t encoded(char character, Code code) {
    static const char *const rows[] = {"ABCDEFGHI", "JKLMNOPQR", " STUVWXYZ"};
    if (code != EBCDIC) {
        return code == ASCII ? (uint8_t)character : bcd_of(character, code == BCD_WITH_PARITY);
    }
    for (int row = 0; row < 3 && isalpha(character); row++) {
        if (strchr(rows[row], character)) {
            return 0xC1 + 0x10 * row + (strchr(rows[row], character) - rows[row]);
        }
    }
    return character == ' ' ? 0x40 : 0xF0 + (character - '0');
}

static Image *card_tape(Code code, int columns, int per_block) {
    Image *image = new_image();
    for (int first = 1; first <= CARDS; first += per_block) {
        char block[MOST_BLOCK_BYTES];
        int length = 0;
        for (int card = first; card < first + per_block && card <= CARDS; card++) {
            length += snprintf(block + length, sizeof block - length, "STOCK %04d%*s", card,
                               columns - 10, "");
        }
        for (int i = 0; i < length; i++) {
            block[i] = (char)encoded(block[i], code);
        }
        image_add_block(image, block, length);
    }
    return image;
}

static void expect_cards(Sandbox *box, Image *image, const char *description) {
    image_add_marks(image, 2);
    image_save(image, box, "image");
    shell(box, "rm -rf out");
    expect_status(box, 0, "tape", "extract", "image", "out");
    assert_contains(box->output.data, description);
    assert_true(has_numbered_lines(box, "out/001-file1.txt", "STOCK", CARDS));
}

/* Blocks of 12, 16, 48 and 64 cards are as long as full SI blocks. */
static void cards_are_read_in_any_code_and_blocking(void **state) {
    static const char *const names[CODES] = {"in ASCII", "in EBCDIC", "in BCD", "in BCD"};
    static const int blockings[] = {1, 10, 12, 16, 48, 64};
    for (Code code = 0; code < CODES; code++) {
        for (size_t i = 0; i < sizeof blockings / sizeof *blockings; i++) {
            expect_cards(*state, card_tape(code, 80, blockings[i]), names[code]);
        }
        expect_cards(*state, card_tape(code, 84, 10), "84 columns");
    }
}

/* Ten cards of 72 columns and twelve of 100 fill blocks that would hold whole cards of 80. */
static void the_text_shows_how_long_a_card_is(void **state) {
    expect_cards(*state, card_tape(ASCII, 72, 10), "72 columns");
    expect_cards(*state, card_tape(EBCDIC, 100, 12), "100 columns");
    expect_cards(*state, card_tape(BCD, 100, 10), "100 columns");
    expect_cards(*state, card_tape(ASCII, 80, 25), "80 columns");
}

static void a_first_card_may_look_like_a_label(void **state) {
    Sandbox *box = *state;
    Image *image = card_tape(ASCII, 80, 1);
    memcpy(image->items[0].bytes, "VOL1 = 355", 10);
    image_add_marks(image, 2);
    image_save(image, box, "image");
    expect_status(box, 0, "run", "--put=P=image", "--get=P=-");
    assert_contains(box->output.data, "VOL1 = 355\nSTOCK 0002\n");
}

static void lines_of_any_length_are_read(void **state) {
    Image *image = new_image();
    Text text = {0};
    expect_cards(*state, card_tape(ASCII, 10, 1), "card images in ASCII\n");
    numbered_lines(&text, "STOCK", CARDS);
    image_add_block(image, text.data, 512);
    image_add_block(image, text.data + 512, text.length - 512);
    expect_cards(*state, image, "card images in ASCII\n");
    text_free(&text);
}

static void jobs_and_export_get_cards_as_text(void **state) {
    Sandbox *box = *state;
    Image *image = card_tape(EBCDIC, 80, 10);
    image_add_labels(image, "EOF1", 1, 10);
    image_save(image, box, "image");
    sandbox_write(box, "job", "JOB.\nLABEL(T,VSN=V)\nSAVE(T)\n");
    expect_status(box, 0, "run", "--put=P=image", "--tape=V=image", "--get=P=p", "--get=T=t",
                  "job");
    assert_true(has_numbered_lines(box, "p", "STOCK", CARDS));
    assert_true(has_numbered_lines(box, "t", "STOCK", CARDS));
    expect_status(box, 0, "export", "--all", "image", "repo");
    assert_true(has_numbered_lines(box, "repo/SOURCE.txt", "STOCK", CARDS));
    image_remove(image, 5, 1);
    image_save(image, box, "image");
    expect_status(box, 2, "tape", "list", "image");
    assert_contains(errors_of(box), "counts 10 blocks, but there are 9");
}

static void lower_case_on_cards_is_never_lost_in_silence(void **state) {
    Sandbox *box = *state;
    Image *image = card_tape(ASCII, 80, 50);
    memcpy(image->items[0].bytes, "if (a) {b}", 10);
    image_add_marks(image, 2);
    image_save(image, box, "image");
    expect_status(box, 0, "tape", "extract", "image", "out");
    assert_contains(sandbox_read(box, "out/001-file1.txt"), "if (a) {b}\nSTOCK 0002\n");
    expect_status(box, 2, "run", "--put=P=image", "--get=P=-");
    assert_contains(errors_of(box), "use --ascii");
    expect_status(box, 0, "run", "--ascii", "--put=P=image", "--get=P=-");
    assert_contains(box->output.data, "if (a) {b}\n");
}

static void anything_else_is_saved_as_raw_blocks(void **state) {
    Sandbox *box = *state;
    Image *image = new_image();
    CdcFile *text = new_file();
    Random random = {3};
    uint8_t bytes[1234];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)random_bits(&random);
    }
    image_add_block(image, bytes, 1001);
    image_add_block(image, bytes + 1001, 233);
    image_add_marks(image, 1);
    file_add_text(text, "AFTER", 3);
    image_add_file(image, text);
    image_add_marks(image, 2);
    image_save(image, box, "image");
    expect_status(box, 0, "tape", "extract", "image", "out");
    assert_non_null(sandbox_read(box, "out/001-file1.bin"));
    assert_int_equal(box->contents.length, sizeof bytes);
    assert_memory_equal(box->contents.data, bytes, sizeof bytes);
    assert_string_equal(sandbox_read(box, "out/001-file1.blocks"), "1001\n233\n");
    assert_true(has_numbered_lines(box, "out/003-AFTER.txt", "AFTER", 3));
    expect_status(box, 0, "tape", "dump", "image");
    assert_contains(box->output.data, "block 2, offset 1009: 233 bytes\n");
    expect_status(box, 2, "run", "--put=P=image", "--get=P=-");
    assert_contains(errors_of(box), "image: the file at block 1 is in neither I nor SI format");
    sandbox_write(box, "job", "JOB.\nLABEL(T,VSN=V)\n");
    expect_status(box, 1, "run", "--tape=V=image", "job");
    sandbox_write(box, "job", "JOB.\nLABEL(T,VSN=V,QN=2)\nSAVE(T)\n");
    expect_status(box, 0, "run", "--tape=V=image", "--get=T=t", "job");
    assert_true(has_numbered_lines(box, "t", "AFTER", 3));
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(cards_are_read_in_any_code_and_blocking),
                                       sandbox_test(the_text_shows_how_long_a_card_is),
                                       sandbox_test(a_first_card_may_look_like_a_label),
                                       sandbox_test(lines_of_any_length_are_read),
                                       sandbox_test(jobs_and_export_get_cards_as_text),
                                       sandbox_test(lower_case_on_cards_is_never_lost_in_silence),
                                       sandbox_test(anything_else_is_saved_as_raw_blocks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
