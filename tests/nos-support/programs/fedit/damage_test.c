/* An editor file that was damaged on its way through a tape is refused, with the cause. */
#include "tests/support/unit.h"

/* Where things lie on the tape of a file with one page: a 4-byte block length, then 480 bytes a
 * PRU. The header is the first PRU and the page follows it. */
enum { HEADER = 4, PAGE_COUNT = HEADER + 15, FIRST_KEY = HEADER + 480 + 5 };

static void write_damaged(Sandbox *box, Text *tape, const char *name, int offset) {
    tape->data[offset] ^= 1;
    sandbox_write_bytes(box, name, tape->data, tape->length);
    tape->data[offset] ^= 1;
}

static void damage_is_named(void **state) {
    Sandbox *box = *state;
    Text tape = {0};
    const char *make = "JOB.\nFEDIT(W)\nSAVE(W)\n~eor\nINPUT\nONE\n#END\n";
    assert_int_equal(sandbox_run_deck(box, make, "--get", "W=w.tap", NULL), 0);
    assert_true(text_add_file(&tape, sandbox_path(box, "w.tap")));
    write_damaged(box, &tape, "header.tap", PAGE_COUNT);
    write_damaged(box, &tape, "page.tap", FIRST_KEY);
    text_free(&tape);

    const char *use = "JOB.\nGET(HEADER,SAME=HEADER,PAGE)\nFEDIT.\n~eor\n"
                      "OPEN HEADER\nOPEN W\nGET SAME\nOPEN PAGE\nPRINT\n";
    assert_int_equal(
        sandbox_run_deck(box, use, "--put", "HEADER=header.tap", "--put", "PAGE=page.tap", NULL),
        1);
    assert_contains(text_string(&box->output), "FILE HEADER IS DAMAGED.");
    assert_contains(text_string(&box->output), "FILE SAME IS DAMAGED.");
    assert_contains(text_string(&box->errors), "FILE PAGE IS DAMAGED AT LINE 100.");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(damage_is_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
