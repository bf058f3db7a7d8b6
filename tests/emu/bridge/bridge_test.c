/* Seeded rounds of editing decks, making a set of the edits and applying it. The model is the
 * edited texts themselves: the library must give them back, and the export must hold each round's.
 */
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { DECKS = 2, ROUNDS = 4, MOST_LINES = 200, COLUMNS = 81 };

typedef struct Deck {
    int count;
    char lines[MOST_LINES][COLUMNS];
} Deck;

typedef struct Utility {
    bool is_update;
    const char *create;
    const char *apply;
    const char *const *awkward; /* lines that a careless set would have the utility obey */
    int awkward_count;
} Utility;

static const char *const deck_names[DECKS] = {"ALPHA", "BETA"};

static const char *const modify_lines[] = {"*I 5",      "*DECK BETA", "*/ NOTE", "*PREFIX +",
                                           "+PREFIX *", "*EDIT",      ""};
static const char *const update_lines[] = {"*I 5", "*D,X", "*T,VMLR", "*/X", "**", ""};

static const Utility modify = {false, "MODIFY(P=0,N=NEW,C=0,F,Z)/*CREATE IN",
                               "MODIFY(P=OLD,I=IN,N=NEW,C=0,F,S=SOURCE)", modify_lines, 7};
static const Utility update = {true, "UPDATE(I=IN,N=NEW,C=0)",
                               "UPDATE(P=OLD,I=IN,N=NEW,C=0,F,S=SOURCE)", update_lines, 6};

/* Few distinct lines, so that there are many ways to match them. */
static void make_line(char *line, Random *random, const Utility *awkward) {
    int choice = random_below(random, 12);
    if (awkward && choice == 0) {
        snprintf(line, COLUMNS, "%s",
                 awkward->awkward[random_below(random, awkward->awkward_count)]);
    } else if (awkward && choice == 1) {
        snprintf(line, COLUMNS, "%78s%d:", "WIDE", random_below(random, 10));
    } else {
        snprintf(line, COLUMNS, " LINE%*d", 3 + choice, random_below(random, 2));
    }
}

static void edit(const Deck *old, Deck *new, Random *random, const Utility *utility) {
    new->count = 0;
    for (int i = 0; i <= old->count; i++) {
        while (random_below(random, 6) == 0 && new->count < MOST_LINES / 2) {
            make_line(new->lines[new->count++], random, utility);
        }
        if (i < old->count && random_below(random, 5) != 0) {
            memcpy(new->lines[new->count++], old->lines[i], COLUMNS);
        }
    }
}

static void add_lines(Text *text, const Deck *deck) {
    for (int i = 0; i < deck->count; i++) {
        text_printf(text, "%s\n", deck->lines[i]);
    }
}

/* The form in which the utility both reads and writes source. */
static void add_source(Text *text, const Deck *decks, const Utility *utility) {
    for (int i = 0; i < DECKS; i++) {
        text_printf(text,
                    utility->is_update ? "*DECK %s\n"
                    : i > 0            ? "~eor\n%s\n"
                                       : "%s\n",
                    deck_names[i]);
        add_lines(text, &decks[i]);
    }
}

/* The fewest lines that any set must insert, by dynamic programming. */
static int fewest_insertions(const Deck *old, const Deck *new) {
    int common[MOST_LINES + 1] = {0};
    for (int i = 0; i < old->count; i++) {
        int diagonal = 0;
        for (int j = 1; j <= new->count; j++) {
            int above = common[j];
            int better = above > common[j - 1] ? above : common[j - 1];
            common[j] = strcmp(old->lines[i], new->lines[j - 1]) == 0 ? diagonal + 1 : better;
            diagonal = above;
        }
    }
    return new->count - common[new->count];
}

static void expect_success(const Sandbox *box) {
    if (box->status != 0) {
        sandbox_show(box);
        fail();
    }
}

static void run_utility(Sandbox *box, const char *call, bool has_library) {
    Text deck = {0};
    text_printf(&deck, "JOB.\nGET(IN%s)\n%s\nSAVE(NEW%s)\n", has_library ? ",OLD" : "", call,
                has_library ? ",SOURCE" : "");
    sandbox_run_deck(box, deck.data, "--put=IN=in.txt", "--get=NEW=new.tap",
                     has_library ? "--put=OLD=lib.tap" : NULL, "--get=SOURCE=source.txt", NULL);
    expect_success(box);
    assert_null(strstr(text_string(&box->output), "IS ALREADY INACTIVE"));
    sandbox_execute(box, (const char *[]){"mv", "new.tap", "lib.tap", NULL});
    text_free(&deck);
}

/* An awkward line comes between two directives, and the three count as one. */
static int inserted_lines(const char *set, const Utility *utility) {
    static const char *const directives[] = {"*IDENT S", "*DECK ", "*EDIT ",
                                             "*I ",      "*D ",    "*INWIDTH"};
    int count = 0;
    for (const char *line = set; *line; line = strchr(line, '\n') + 1) {
        bool wraps = strncmp(line, utility->is_update ? "*NOABBREV\n" : "*PREFIX +\n", 10) == 0;
        bool is_text = true;
        for (size_t i = 0; i < sizeof directives / sizeof *directives; i++) {
            is_text = is_text && strncmp(line, directives[i], strlen(directives[i])) != 0;
        }
        count += is_text;
        for (int skip = wraps ? 2 : 0; skip > 0; skip--) {
            line = strchr(line, '\n') + 1;
        }
    }
    return count;
}

static void apply_round(Sandbox *box, const Utility *utility, const Deck *old, const Deck *new,
                        int round) {
    char ident[16];
    Text text = {0};
    int fewest = 0;
    snprintf(ident, sizeof ident, "S%d", ROUNDS - round); /* so that the order is not the names' */
    for (int i = 0; i < DECKS; i++) {
        add_lines(&text, &new[i]);
        sandbox_write(box, deck_names[i], text_string(&text));
        text_free(&text);
        fewest += fewest_insertions(&old[i], &new[i]);
    }
    sandbox_command(box, "modset", "lib.tap", "--ident", ident, "alpha=ALPHA", "BETA=BETA",
                    "--output", "in.txt", NULL);
    expect_success(box);
    assert_int_equal(inserted_lines(sandbox_read(box, "in.txt"), utility), fewest);
    run_utility(box, utility->apply, true);
    add_source(&text, new, utility);
    assert_true(text_expect_equal(text.data, sandbox_read(box, "source.txt")));
    text_free(&text);
}

static void check_commit(Sandbox *box, const Utility *utility, const Deck *decks, int round) {
    for (int i = 0; i < DECKS; i++) {
        char object[32];
        Text expected = {0};
        snprintf(object, sizeof object, "main~%d:%s", ROUNDS - round, deck_names[i]);
        sandbox_execute(box, (const char *[]){"git", "-C", "repo", "show", object, NULL});
        expect_success(box);
        if (utility->is_update) {
            text_printf(&expected, "*DECK %s\n", deck_names[i]);
        }
        add_lines(&expected, &decks[i]);
        assert_true(text_expect_equal(text_string(&expected), text_string(&box->output)));
        text_free(&expected);
    }
}

static void run_rounds(Sandbox *box, const Utility *utility, Random random) {
    Deck(*versions)[DECKS] = calloc(ROUNDS + 1, sizeof *versions);
    Text source = {0};
    for (Deck *deck = versions[0]; deck < versions[0] + DECKS; deck++) {
        for (int length = random_between(&random, 20, 50); deck->count < length;) {
            make_line(deck->lines[deck->count++], &random, NULL);
        }
    }
    add_source(&source, versions[0], utility);
    sandbox_write(box, "in.txt", source.data);
    text_free(&source);
    run_utility(box, utility->create, false);
    for (int round = 1; round <= ROUNDS; round++) {
        for (int i = 0; i < DECKS; i++) {
            edit(&versions[round - 1][i], &versions[round][i], &random, utility);
        }
        apply_round(box, utility, versions[round - 1], versions[round], round);
    }
    sandbox_command(box, "export", "lib.tap", "repo", NULL);
    expect_success(box);
    for (int round = 0; round <= ROUNDS; round++) {
        check_commit(box, utility, versions[round], round);
    }
    free(versions);
}

static Random seeded(void) {
    const char *seed = getenv("SEED");
    return (Random){seed ? strtoull(seed, NULL, 10) : 6600};
}

static void modify_sets_give_the_edited_files(void **state) {
    run_rounds(*state, &modify, seeded());
}

static void update_sets_give_the_edited_files(void **state) {
    run_rounds(*state, &update, seeded());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(modify_sets_give_the_edited_files),
        sandbox_test(update_sets_give_the_edited_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
