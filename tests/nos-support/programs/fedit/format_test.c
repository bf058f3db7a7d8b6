/* A principal file of format version 1, built here from docs/reference/fedit.md, opens whole. */
#include "devices/media/charset.h"
#include "devices/media/tape_format.h"
#include "tests/support/unit.h"

enum { HEADER_WORDS = 64, SLOT_WORDS = 512, PAGE_SLOT = 1, INDEX_SLOT = 2 };

static uint64_t *slot_of(uint64_t *file, int slot) {
    return file + HEADER_WORDS + (slot - 1) * SLOT_WORDS;
}

static uint64_t *add_line(uint64_t *page, uint64_t key, const char *text) {
    size_t length = strlen(text);
    *page++ = key << 12 | length;
    for (size_t i = 0; i < length; i++) {
        page[i / 7] |= (uint64_t)text[i] << (48 - 8 * (i % 7));
    }
    return page + (length + 6) / 7;
}

static void version_1_opens(void **state) {
    Sandbox *box = *state;
    uint64_t file[HEADER_WORDS + 2 * SLOT_WORDS] = {display_word("FEDIT") | 0100000077, 0, 1,
                                                    INDEX_SLOT};
    add_line(add_line(slot_of(file, PAGE_SLOT), 150, "ONE"), 275, "A LONGER SECOND LINE");
    *slot_of(file, INDEX_SLOT) = (uint64_t)150 << 30 | 2 << 18 | PAGE_SLOT;

    TapeWriter writer;
    FILE *tape = fopen(sandbox_path(box, "old.tap"), "wb");
    assert_non_null(tape);
    tape_writer_start(&writer, tape);
    writer.sink.words(&writer.sink, file, sizeof file / sizeof *file);
    writer.sink.end(&writer.sink, LEVEL_RECORD);
    tape_writer_finish(&writer);
    assert_int_equal(fclose(tape), 0);

    const char *job = "JOB.\nGET(OLD)\nFEDIT(OLD)\n~eor\nPRINT 150\nPRINT 275\n";
    assert_int_equal(sandbox_run_deck(box, job, "--put", "OLD=old.tap", NULL), 0);
    assert_contains(text_string(&box->output), "ONE\n");
    assert_contains(text_string(&box->output), "A LONGER SECOND LINE\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(version_1_opens)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
