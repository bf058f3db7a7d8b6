/* The loops of lib/cards, through Modify and UPDATE: seeded lines with colons and runs of blanks in
 * any columns must reach the compile file as the reference pages lay it out. */
#include "tests/nos-support/lib/history_job.h"

enum { LINES = 1200, WIDTH = 72, CARD_COLUMNS = 80 };

/* Two colons that end a word would end the line, so the second becomes a letter. */
static void invent_line(Random *random, char *text, int most) {
    int length = random_below(random, 3) == 0 ? random_between(random, 68, most)
                                              : random_between(random, 1, most);
    int kinds = random_between(random, 2, 6);
    for (int column = 0; column < length;) {
        char character = " :AZ9="[random_below(random, kinds)];
        int longest = random_below(random, 5) == 0 ? 70 : 4;
        for (int run = random_between(random, 1, longest); run > 0 && column < length; run--) {
            text[column] = (char)(character == ':' && column % 10 == 9 ? 'C' : character);
            column++;
        }
    }
    text[length - 1] = 'Z';
    text[length] = 0;
}

static void modify_writes_every_line(void **state) {
    HistoryJob job = {.random = {1}};
    text_printf(&job.statements, "COPYBR(INPUT,SRC)\nREWIND(SRC)\n"
                                 "MODIFY(P=0,C=OUT,F,LO=E,Z)/*CREATE SRC\n");
    text_printf(&job.input, "~eor\nA\n");
    for (int number = 1; number <= LINES; number++) {
        char text[CARD_COLUMNS + 1];
        invent_line(&job.random, text, WIDTH);
        text_printf(&job.input, "%s\n", text);
        text_printf(&job.expected, "%-72sA      %7d\n", text, number);
    }
    run_history(*state, &job);
}

static void update_writes_every_card_and_counts_those_it_cuts(void **state) {
    Sandbox *box = *state;
    HistoryJob job = {.random = {2}};
    int cut = 0;
    text_printf(&job.statements, "UPDATE(C=OUT,L=1)\n");
    text_printf(&job.input, "~eor\n*DECK A\n");
    for (int number = 2; number <= LINES; number++) {
        char text[CARD_COLUMNS + 1];
        invent_line(&job.random, text, CARD_COLUMNS);
        cut += strlen(text) > WIDTH;
        text_printf(&job.input, "%s\n", text);
        text_printf(&job.expected, "%-72.72s A        %4d\n", text, number);
    }
    run_history(box, &job);
    Text warning = {0};
    text_printf(&warning, "IS LEFT OFF %d OF", cut);
    assert_contains(box->output.data, warning.data);
    text_free(&warning);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(modify_writes_every_line),
        sandbox_test(update_writes_every_card_and_counts_those_it_cuts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
