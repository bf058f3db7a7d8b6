/* A job that takes one library through a long history, for the seeded tests of Modify and UPDATE.
 * Its steps add their compile files to OUT, and the model adds what that must hold to `expected`.
 * HISTORY_SEEDS=N runs more histories. */
#ifndef TESTS_HISTORY_JOB_H
#define TESTS_HISTORY_JOB_H

#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { CARD_TEXT = 73, ID_TEXT = 16 };

typedef struct HistoryJob {
    Random random;
    Text statements;
    Text input; /* a record for each step that reads one */
    Text expected;
} HistoryJob;

static inline int history_seeds(int usual) {
    const char *more = getenv("HISTORY_SEEDS");
    return more != NULL ? (int)strtol(more, NULL, 10) : usual;
}

static inline bool one_in(HistoryJob *job, int count) {
    return random_below(&job->random, count) == 0;
}

/* Words and runs of blanks in any columns, up to 72. Nothing in it makes a directive. */
static inline void invent_text(HistoryJob *job, char *text) {
    Random *random = &job->random;
    int length = one_in(job, 4) ? random_between(random, 68, 72) : random_between(random, 1, 40);
    for (int column = 0; column < length;) {
        bool blank = one_in(job, 3);
        for (int run = 1 + random_below(random, one_in(job, 6) ? 30 : 5);
             run > 0 && column < length; run--) {
            text[column++] = (char)(blank ? ' ' : "ARZ09(=,"[random_below(random, 8)]);
        }
    }
    text[random_below(random, length)] = one_in(job, 10) ? ':' : 'X';
    text[length - 1] = 'Z';
    text[length] = 0;
}

/* Starts the record of the compile file that the next step must write. */
static inline void expect_record(HistoryJob *job) {
    if (job->expected.length > 0) {
        text_printf(&job->expected, "~eor\n");
    }
}

/* Runs the job, checks OUT and frees the texts. */
static inline void run_history(Sandbox *box, HistoryJob *job) {
    Text deck = {0};
    text_printf(&deck, "HISTORY.\n%sSAVE(OUT)\n%s", job->statements.data, job->input.data);
    if (sandbox_run_deck(box, deck.data, "--get", "OUT=out", NULL) != 0) {
        sandbox_show(box);
        fail();
    }
    assert_true(text_expect_equal(job->expected.data, sandbox_read(box, "out")));
    text_free(&deck);
    text_free(&job->statements);
    text_free(&job->input);
    text_free(&job->expected);
}

#endif
