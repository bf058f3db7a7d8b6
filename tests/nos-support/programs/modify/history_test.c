/* Long mixed histories of Modify and OPLEDIT, against a model that keeps every line in an array:
 * sets with READPL, MODNAME and changed prefixes, yanks and unyanks of ranges, purges of sets and
 * decks, added libraries, and sets that are pulled and replayed. */
#include "tests/nos-support/lib/history_job.h"

enum { SEEDS = 4, STEPS = 24, MOST_SETS = STEPS + 1, MOST_DECKS = STEPS + 3, MOST_LINES = 500 };
enum { UNTOUCHED, TURNS_ON, TURNS_OFF };

/* Set 0 is a deck's own text. Sets are numbered in the order applied. */
typedef struct ModelLine {
    int set;
    int number;
    char text[CARD_TEXT];
    char effects[MOST_SETS];
    int named_by; /* the last set whose corrections covered it */
} ModelLine;

typedef struct ModelDeck {
    bool purged;
    bool has_set[MOST_SETS];
    bool yanked[MOST_SETS];
    int count;
    ModelLine lines[MOST_LINES];
} ModelDeck;

typedef struct History {
    HistoryJob job;
    int deck_count;
    int last_set;
    char prefix;
    ModelDeck decks[MOST_DECKS];
    ModelDeck before[MOST_DECKS]; /* as the run found them, which is what READPL reads */

    /* While the history has only sets and yanks: the steps that would repeat it from pulled sets.
     */
    bool repeatable;
    Text repeat;
    bool needs_its_yanks;
} History;

static bool is_active(const ModelDeck *deck, const ModelLine *line) {
    bool active = false;
    for (int set = 0; set < MOST_SETS; set++) {
        if (!deck->yanked[set] && line->effects[set] != UNTOUCHED) {
            active = line->effects[set] == TURNS_ON;
        }
    }
    return active;
}

static void expect_compile_file(History *history) {
    expect_record(&history->job);
    for (int index = 0; index < history->deck_count; index++) {
        const ModelDeck *deck = &history->decks[index];
        for (const ModelLine *line = deck->lines; line < deck->lines + deck->count; line++) {
            if (!deck->purged && is_active(deck, line)) {
                text_printf(&history->job.expected, "%-72s%c%-6d%7d\n", line->text,
                            line->set == 0 ? 'D' : 'S', line->set == 0 ? index : line->set,
                            line->number);
            }
        }
    }
}

/* Ends a step of Modify whose record of directives has been written. */
static void modify_step(History *history) {
    text_printf(&history->job.statements, "MODIFY(N,F,C=OUT,NR,L=0)\nRENAME(OLDER=OPL,OPL=NPL)\n");
    expect_compile_file(history);
}

static void use_prefix(History *history, char prefix) {
    if (prefix != history->prefix) {
        text_printf(&history->job.input, "%cPREFIX %c\n", history->prefix, prefix);
        history->prefix = prefix;
    }
}

static void insert_line(ModelDeck *deck, int at, int set, int number, const char *text) {
    assert_true(deck->count < MOST_LINES);
    ModelLine *line = &deck->lines[at];
    memmove(line + 1, line, (size_t)(deck->count++ - at) * sizeof *line);
    *line = (ModelLine){.set = set, .number = number, .named_by = set};
    line->effects[set] = TURNS_ON;
    snprintf(line->text, sizeof line->text, "%s", text);
}

static int random_deck(History *history) {
    for (;;) {
        int deck = random_below(&history->job.random, history->deck_count);
        if (!history->decks[deck].purged) {
            return deck;
        }
    }
}

/* A set that some deck has, or 0. */
static int random_set(History *history) {
    const ModelDeck *deck = &history->decks[random_deck(history)];
    int set = random_below(&history->job.random, history->last_set + 1);
    while (set > 0 && !deck->has_set[set]) {
        set--;
    }
    return set;
}

/* Writes a directive that names one line or two, in the short form if MODNAME can make that do. */
static void name_lines(History *history, const char *verb, int deck, const ModelLine *first,
                       const ModelLine *last) {
    Text *input = &history->job.input;
    const ModelLine *lines[] = {first, last};
    bool shorten = one_in(&history->job, 2);
    if (shorten) {
        text_printf(input, "%cMODNAME %c%d\n", history->prefix, first->set == 0 ? 'D' : 'S',
                    first->set == 0 ? deck : first->set);
    }
    text_printf(input, "%c%s", history->prefix, verb);
    for (int i = 0; i < 2 && lines[i] != NULL; i++) {
        int set = lines[i]->set;
        if (shorten && set == first->set) {
            text_printf(input, ",%d", lines[i]->number);
        } else {
            text_printf(input, ",%c%d.%d", set == 0 ? 'D' : 'S', set == 0 ? deck : set,
                        lines[i]->number);
        }
    }
    text_printf(input, "\n");
}

/* Inserts after line `at` and returns the set's next number. */
static int insert_text(History *history, ModelDeck *deck, int at, int number) {
    static const char *const like_directives[] = {"*D 1", "*/ TEXT", "*IDENT TEXT", "*PREFIX /",
                                                  "/PREFIX *"};
    HistoryJob *job = &history->job;
    int set = history->last_set;
    if (one_in(job, 4)) {
        int index = random_deck(history);
        const ModelDeck *from = &history->before[index];
        int first = random_below(&job->random, from->count);
        int last = random_between(&job->random, first, first + 2 < from->count ? first + 2 : first);
        char verb[ID_TEXT];
        snprintf(verb, sizeof verb, "READPL D%d", index);
        use_prefix(history, '+');
        name_lines(history, verb, index, &from->lines[first], &from->lines[last]);
        for (int i = first; i <= last; i++) {
            if (is_active(from, &from->lines[i])) {
                insert_line(deck, ++at, set, number++, from->lines[i].text);
            }
        }
    }
    for (int count = random_below(&job->random, 3); count > 0; count--) {
        char text[CARD_TEXT];
        invent_text(job, text);
        if (one_in(job, 5)) {
            snprintf(text, sizeof text, "%s", like_directives[random_below(&job->random, 5)]);
            use_prefix(history, '+');
        }
        text_printf(&job->input, "%s\n", text);
        insert_line(deck, ++at, set, number++, text);
    }
    return number;
}

static void affect(History *history, const ModelDeck *deck, ModelLine *line, int effect) {
    int set = history->last_set;
    int previous = set - 1;
    if (is_active(deck, line) == (effect == TURNS_ON)) {
        return;
    }
    while (line->effects[previous] == UNTOUCHED) {
        previous--;
    }
    history->needs_its_yanks = history->needs_its_yanks || line->effects[previous] == effect;
    line->effects[set] = (char)effect;
}

/* The set covers no line twice, and none of its own. */
static void correct_deck(History *history, int index) {
    static const char *const verbs[] = {"I", "D", "DELETE", "RESTORE"};
    HistoryJob *job = &history->job;
    ModelDeck *deck = &history->decks[index];
    int set = history->last_set;
    int number = 1;
    text_printf(&job->input, "%cDECK D%d\n", history->prefix, index);
    deck->has_set[set] = true;
    for (int tries = random_between(&job->random, 1, 4); tries > 0; tries--) {
        int verb = random_below(&job->random, 4);
        int first = random_below(&job->random, deck->count);
        int last = first - 1;
        for (int wanted = verb == 0 ? 1 : random_between(&job->random, 1, 4);
             wanted > 0 && last + 1 < deck->count && deck->lines[last + 1].named_by != set;
             wanted--) {
            deck->lines[++last].named_by = set;
        }
        if (last < first) {
            continue;
        }
        use_prefix(history, one_in(job, 3) ? '+' : '*');
        name_lines(history, verbs[verb], index, &deck->lines[first],
                   last > first ? &deck->lines[last] : NULL);
        for (int i = first; i <= last && verb != 0; i++) {
            affect(history, deck, &deck->lines[i], verb == 3 ? TURNS_ON : TURNS_OFF);
        }
        number = insert_text(history, deck, last, number);
    }
}

/* The set is also pulled and replayed, which must give the same library. */
static void apply_set(History *history) {
    HistoryJob *job = &history->job;
    int set = ++history->last_set;
    int certain = random_deck(history);
    memcpy(history->before, history->decks, (size_t)history->deck_count * sizeof(ModelDeck));
    history->prefix = '*';
    text_printf(&job->input, "~eor\n*IDENT S%d\n", set);
    for (int index = 0; index < history->deck_count; index++) {
        if (index == certain || (!history->decks[index].purged && one_in(job, 2))) {
            correct_deck(history, index);
        }
    }
    modify_step(history);
    text_printf(&job->statements,
                "OPLEDIT(F,L=0,Z)/*PULLMOD S%d\n"
                "MODIFY(P=OLDER,N,F,C=0,L=0,Z)/*READ MODSETS,*\nVERIFY(OPL,NPL,R,A,L=DIFF)\n",
                set);
    text_printf(&history->repeat,
                "MODIFY(P=COPY,N,F,C=0,L=0,Z)/*READ MODSETS,S%d\nRENAME(COPY=NPL)\n", set);
}

static void remove_set(ModelDeck *deck, int set) {
    int kept = 0;
    for (int i = 0; i < deck->count; i++) {
        deck->lines[i].effects[set] = UNTOUCHED;
        if (deck->lines[i].set != set) {
            deck->lines[kept++] = deck->lines[i];
        }
    }
    deck->count = kept;
    deck->has_set[set] = false;
}

enum { YANK, UNYANK, PURGE };

/* With the star, each deck that has the set also does that to its later ones. */
static void act_on_sets(History *history, int action) {
    static const char *const verbs[] = {"YANK", "UNYANK", "PURGE"};
    HistoryJob *job = &history->job;
    int first = random_set(history);
    int last = one_in(job, 3) ? history->last_set : first;
    char directive[32];
    if (first == 0) {
        return;
    }
    for (ModelDeck *deck = history->decks; deck < history->decks + history->deck_count; deck++) {
        for (int set = deck->has_set[first] ? last : 0; set >= first; set--) {
            deck->yanked[set] = action == YANK && deck->has_set[set];
            if (action == PURGE) {
                remove_set(deck, set);
            }
        }
    }
    snprintf(directive, sizeof directive, "*%s S%d%s", verbs[action], first,
             last > first ? ",*" : "");
    if (action == PURGE) {
        text_printf(&job->statements, "OPLEDIT(N,F,L=0,Z)/%s\nRENAME(OPL=NPL)\n", directive);
    }
    text_printf(&job->input, "~eor\n%s\n", action == PURGE ? "*/" : directive);
    text_printf(&history->repeat, "MODIFY(P=COPY,N,F,C=0,L=0,Z)/%s\nRENAME(COPY=NPL)\n", directive);
    modify_step(history);
}

/* Makes a library of new decks, on the file named. */
static void create_decks(History *history, int count, const char *file) {
    HistoryJob *job = &history->job;
    text_printf(&job->statements,
                "RETURN(SRC)\nCOPYBR(INPUT,SRC,%d)\nREWIND(SRC)\n"
                "MODIFY(P=0,N=%s,F,C=0,L=0,Z)/*CREATE SRC\n",
                count, file);
    for (; count > 0; count--) {
        ModelDeck *deck = &history->decks[history->deck_count];
        text_printf(&job->input, "~eor\nD%d\n", history->deck_count++);
        for (int lines = random_between(&job->random, 3, 14); deck->count < lines;) {
            char text[CARD_TEXT];
            invent_text(job, text);
            text_printf(&job->input, "%s\n", text);
            insert_line(deck, deck->count, 0, deck->count + 1, text);
        }
    }
}

/* One deck comes from another library, and perhaps one goes. */
static void change_decks(History *history) {
    int gone = random_deck(history);
    create_decks(history, 1, "MORE");
    text_printf(&history->job.input, "~eor\n*OPLFILE MORE\n");
    if (one_in(&history->job, 2)) {
        text_printf(&history->job.input, "*PURDECK D%d\n", gone);
        history->decks[gone].purged = true;
    }
    modify_step(history);
}

/* The pulled sets give the same library again if each yank is repeated in its place. */
static void repeat_from_pulled_sets(History *history) {
    HistoryJob *job = &history->job;
    text_printf(&job->statements, "OPLEDIT(F,LO=E)\n%sVERIFY(OPL,COPY,R,A,L=DIFF)\n",
                history->repeat.data);
    text_printf(&job->input, "~eor\n");
    for (int set = 1; set <= history->last_set; set++) {
        text_printf(&job->input, "*PULLMOD S%d\n", set);
    }
}

static void histories_follow_the_model(void **state) {
    Sandbox *box = *state;
    static History history;
    for (int seed = 1; seed <= history_seeds(SEEDS); seed++) {
        print_message("seed %d\n", seed);
        memset(&history, 0, sizeof history);
        history.job.random = (Random){(uint64_t)seed};
        history.repeatable = seed % 2;
        create_decks(&history, 3, "OPL");
        text_printf(&history.job.statements, "MODIFY(N=COPY,F,I=0,C=0,L=0)\n");
        for (int step = 0; step < STEPS; step++) {
            int choice =
                step == 0 ? 0 : random_below(&history.job.random, history.repeatable ? 8 : 10);
            if (choice < 5) {
                apply_set(&history);
            } else if (choice < 9) {
                act_on_sets(&history, choice < 7 ? YANK : choice - 6);
            } else {
                change_decks(&history);
            }
        }
        if (history.repeatable) {
            repeat_from_pulled_sets(&history);
        }
        run_history(box, &history.job);
        if (history.repeatable) {
            /* Without the yanks they would not, exactly when OPLEDIT says so. */
            const char *last_pull = strstr(box->output.data, "*WARNING*");
            assert_int_equal(last_pull != NULL && strstr(last_pull, "WAS YANKED") != NULL,
                             history.needs_its_yanks);
        }
        text_free(&history.repeat);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(histories_follow_the_model)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
