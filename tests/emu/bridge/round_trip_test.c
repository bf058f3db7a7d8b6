/* Seeded folders of any printable text go through import, modset and apply. The model is the
 * folder: every export must equal it. */
#include "tests/emu/tape/checks.h"
#include "tests/support/random.h"

enum { DECKS = 5, MOST_LINES = 60, COLUMNS = 72, ROUNDS = 3 };

/* Lines that a utility, the reader of host text or the character code could mistake. */
static const char *const awkward[] = {"",
                                      " ",
                                      "COMMON",
                                      "ascii",
                                      "*DECK D1",
                                      "*deck d2",
                                      "*DK D0",
                                      "*COMDECK X",
                                      "*IDENT X",
                                      "*id y",
                                      "*TEXT",
                                      "*ENDTEXT",
                                      "*t",
                                      "*ET",
                                      "*/ note",
                                      "*/",
                                      "*I 5",
                                      "*D,X",
                                      "*READ F",
                                      "*PREFIX +",
                                      "+PREFIX *",
                                      "*CALL D3",
                                      "*call none",
                                      "*WEOR",
                                      "*IF DEF,A",
                                      "*ELSE",
                                      "*ENDIF",
                                      "*END",
                                      "*NOABBREV",
                                      "*WIDTH 5",
                                      "*EDIT D1",
                                      "*YANK X",
                                      "*LIST",
                                      "~eor",
                                      "~",
                                      "7/8/9",
                                      "--EOF--",
                                      "~=~eor",
                                      "~* no",
                                      "~include x",
                                      "}",
                                      ":",
                                      "::::::::::::::::::::",
                                      "12345678::",
                                      "^A@B^",
                                      "trailing   ",
                                      "a: ",
                                      "%"};

static void add_line(Text *text, Random *random) {
    if (random_below(random, 2)) {
        text_printf(text, "%s\n", awkward[random_below(random, sizeof awkward / sizeof *awkward)]);
        return;
    }
    int lowest = random_below(random, 4) ? ' ' : 'a';
    int length = random_below(random, 3) ? random_below(random, COLUMNS) : COLUMNS;
    while (length-- > 0) {
        text_printf(text, "%c", random_between(random, lowest, '~'));
    }
    text_printf(text, "\n");
}

static void edit(Text *text, Random *random) {
    Text edited = {0};
    for (const char *line = text_string(text);; line = strchr(line, '\n') + 1) {
        while (random_below(random, 5) == 0) {
            add_line(&edited, random);
        }
        if (!*line) {
            break;
        }
        text_add(&edited, line, random_below(random, 5) ? strcspn(line, "\n") + 1 : 0);
    }
    text_free(text);
    *text = edited;
}

/* One deck is absent in each round, so that each round removes one and adds another. */
static void write_folder(Sandbox *box, Text *decks, int round, Random *random) {
    shell(box, "rm -rf source out");
    for (int i = 0; i < DECKS; i++) {
        char path[16];
        for (int lines = round == 0 ? random_below(random, MOST_LINES) : 0; lines > 0; lines--) {
            add_line(&decks[i], random);
        }
        edit(&decks[i], random);
        snprintf(path, sizeof path, "source/D%d", i);
        if (i != round) {
            sandbox_write(box, path, text_string(&decks[i]));
        }
    }
}

static void run_rounds(Sandbox *box, const char *format) {
    const char *seed = getenv("SEED");
    Random random = {seed ? strtoull(seed, NULL, 10) : 6600};
    Text decks[DECKS] = {0};
    for (int round = 0; round <= ROUNDS; round++) {
        char ident[] = {'S', (char)('0' + round), '\0'};
        write_folder(box, decks, round, &random);
        if (round == 0) {
            expect_status(box, 0, "import", "--ascii", "--format", format, "source", "new.tap");
        } else {
            expect_status(box, 0, "modset", "--ascii", "old.tap", "--ident", ident, "source",
                          "--output=set");
            expect_status(box, 0, "apply", "--ascii", "old.tap", "set", "--output=new.tap");
        }
        expect_status(box, 0, "export", "--ascii", "new.tap", "out");
        shell(box, "diff -x .git source out; mv new.tap old.tap");
    }
    expect_status(box, 0, "modset", "old.tap", "--ident=SAME", "out");
    assert_string_equal(box->output.data, "*IDENT SAME\n");
    for (int i = 0; i < DECKS; i++) {
        text_free(&decks[i]);
    }
}

static void any_text_comes_back_from_modify(void **state) {
    run_rounds(*state, "modify");
}

static void any_text_comes_back_from_update(void **state) {
    run_rounds(*state, "update");
}

/* With every line different, the fewest insertions are those outside a longest increasing run. */
static void a_shuffled_deck_gets_the_shortest_set(void **state) {
    enum { LINES = 1500 };
    Sandbox *box = *state;
    Random random = {5};
    int order[LINES];
    int run[LINES];
    int longest = 0;
    Text text = {0};
    numbered_lines(&text, "LINE", LINES);
    sandbox_write(box, "source/DECK", text.data);
    text_free(&text);
    expect_status(box, 0, "import", "source", "old.tap");
    for (int i = 0; i < LINES; i++) {
        int other = random_below(&random, i + 1);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
    for (int i = 0; i < LINES; i++) {
        run[i] = 1;
        for (int k = 0; k < i; k++) {
            run[i] = order[k] < order[i] && run[k] >= run[i] ? run[k] + 1 : run[i];
        }
        longest = run[i] > longest ? run[i] : longest;
        text_printf(&text, "LINE %04d\n", order[i] + 1);
    }
    sandbox_write(box, "source/DECK", text.data);
    text_free(&text);
    shell(box, "$CDC6600 modset old.tap --ident MIX source >set; grep -c ^LINE set");
    assert_int_equal(strtol(box->output.data, NULL, 10), LINES - longest);
    shell(box, "$CDC6600 apply old.tap set --output new.tap; $CDC6600 export new.tap out;"
               "cmp source/DECK out/DECK");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(any_text_comes_back_from_modify),
                                       sandbox_test(any_text_comes_back_from_update),
                                       sandbox_test(a_shuffled_deck_gets_the_shortest_set)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
