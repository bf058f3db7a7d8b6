/* Assertions that the tests of tapes and of the bridge share. */
#ifndef TESTS_EMU_TAPE_CHECKS_H
#define TESTS_EMU_TAPE_CHECKS_H

#include "tests/emu/tape/tape_builder.h"
#include "tests/support/unit.h"

/* Takes the expected status, then cdc6600's arguments. */
#define expect_status(box, expected, ...)                                                          \
    do {                                                                                           \
        if (sandbox_command(box, __VA_ARGS__, NULL) != (expected)) {                               \
            sandbox_show(box);                                                                     \
            fail();                                                                                \
        }                                                                                          \
    } while (0)

/* Runs a command line, which must succeed. In it, $CDC6600 is the command under test. */
static inline void shell(Sandbox *box, const char *line) {
    if (sandbox_execute(box, (const char *[]){"bash", "-ec", line, NULL}) != 0) {
        fprintf(stderr, "%s\n", line);
        sandbox_show(box);
        fail();
    }
}

static inline const char *errors_of(const Sandbox *box) {
    return text_string(&box->errors);
}

static inline bool has_numbered_lines(Sandbox *box, const char *path, const char *name, int lines) {
    Text expected = {0};
    numbered_lines(&expected, name, lines);
    const char *actual = sandbox_read(box, path);
    bool is_equal = actual && text_expect_equal(text_string(&expected), actual);
    text_free(&expected);
    return is_equal;
}

#endif
