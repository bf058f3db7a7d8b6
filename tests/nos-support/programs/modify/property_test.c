/* Random modification sets, on the machine and on a model that keeps every line in an array. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { SEEDS = 6, DECKS = 3, SETS = 6, MOST_LINES = 400, MOST_COLUMNS = 72 };
enum { UNTOUCHED, TURNS_ON, TURNS_OFF };

typedef struct ModelLine {
    int set; /* 0 for the deck's own lines */
    int number;
    char text[MOST_COLUMNS + 1];
    char effects[SETS + 1];
} ModelLine;

typedef struct ModelDeck {
    ModelLine lines[MOST_LINES];
    int count;
} ModelDeck;

typedef struct Trial {
    Random random;
    ModelDeck decks[DECKS];
    Text source;
    Text sets[SETS + 1];
    int chosen; /* the set to yank, purge and pull from */
    Sandbox box;
} Trial;

static bool is_active(const ModelLine *line, int last_set, int yanked) {
    bool active = false;
    for (int set = 0; set <= last_set; set++) {
        if (set != yanked && line->effects[set] != UNTOUCHED) {
            active = line->effects[set] == TURNS_ON;
        }
    }
    return active;
}

/* Words, colons and runs of blanks of any length, ending in a letter. */
static void random_text(Random *random, char *text) {
    int length = random_between(random, 1, MOST_COLUMNS);
    for (int column = 0; column < length;) {
        char character = "   AB9:(,"[random_below(random, 9)];
        int run = random_below(random, 8) == 0 ? random_between(random, 1, 70) : 1;
        for (; run > 0 && column < length; run--) {
            /* Two colons together would end a line if they ended a word. */
            text[column] = character == ':' && column % 10 == 9 ? 'C' : character;
            column++;
        }
    }
    text[length - 1] = 'Z';
    text[length] = 0;
}

static void insert_line(Trial *trial, ModelDeck *deck, int at, int set, int number, Text *input) {
    assert_true(deck->count < MOST_LINES);
    ModelLine *line = &deck->lines[at];
    memmove(line + 1, line, (size_t)(deck->count++ - at) * sizeof *line);
    *line = (ModelLine){.set = set, .number = number};
    line->effects[set] = TURNS_ON;
    random_text(&trial->random, line->text);
    text_printf(input, "%s\n", line->text);
}

static void print_id(Text *input, const char *before, const ModelLine *line) {
    if (line->set == 0) {
        text_printf(input, "%s%d", before, line->number);
    } else {
        text_printf(input, "%sS%d.%d", before, line->set, line->number);
    }
}

/* Whether the set has yet to touch any of these lines. */
static bool is_free(const ModelDeck *deck, const bool *taken, int first, int last, int set) {
    for (int i = first; i <= last; i++) {
        if (i >= deck->count || deck->lines[i].set == set ||
            taken[deck->lines[i].set * MOST_LINES + deck->lines[i].number]) {
            return false;
        }
    }
    return true;
}

/* Makes corrections that do not overlap, in no particular order. The first always inserts. */
static void correct_deck(Trial *trial, ModelDeck *deck, int set) {
    static const char *const verbs[] = {"*I ", "*D ", "*D ", "*RESTORE "};
    Text *input = &trial->sets[set];
    bool taken[SETS * MOST_LINES] = {false};
    int number = 1;
    for (int tries = 0; tries < 8; tries++) {
        int verb = tries == 0 ? 0 : random_below(&trial->random, 4);
        int first = random_below(&trial->random, deck->count);
        int last = verb == 0 ? first : first + random_below(&trial->random, 4);
        if (!is_free(deck, taken, first, last, set)) {
            continue;
        }
        print_id(input, verbs[verb], &deck->lines[first]);
        if (last != first) {
            print_id(input, ",", &deck->lines[last]);
        }
        text_printf(input, "\n");
        for (int i = first; i <= last; i++) {
            ModelLine *line = &deck->lines[i];
            taken[line->set * MOST_LINES + line->number] = true;
            if (verb != 0 && is_active(line, set, -1) != (verb == 3)) {
                line->effects[set] = verb == 3 ? TURNS_ON : TURNS_OFF;
            }
        }
        for (int count = random_below(&trial->random, 3) + (verb == 0); count > 0; count--) {
            insert_line(trial, deck, ++last, set, number++, input);
        }
    }
}

static void invent(Trial *trial) {
    for (int deck = 0; deck < DECKS; deck++) {
        text_printf(&trial->source, "D%d\n", deck);
        int count = random_between(&trial->random, 1, 25);
        for (int i = 0; i < count; i++) {
            insert_line(trial, &trial->decks[deck], i, 0, i + 1, &trial->source);
        }
        text_printf(&trial->source, "~eor\n");
    }
    for (int set = 1; set <= SETS; set++) {
        text_printf(&trial->sets[set], "S%d\n*IDENT S%d\n", set, set);
        for (int deck = 0; deck < DECKS; deck++) {
            text_printf(&trial->sets[set], "*DECK D%d\n", deck);
            correct_deck(trial, &trial->decks[deck], set);
        }
    }
    trial->chosen = random_between(&trial->random, 1, SETS);
}

/* Library Ln has the first n sets, each applied in a run of its own. */
static void write_job(const Trial *trial, Text *job) {
    int chosen = trial->chosen;
    text_printf(job, "TRIAL.\nGET(SRC,SETS)\nMODIFY(P=0,N=L0,F,C=0,L=0,Z)/*CREATE SRC\n");
    for (int set = 1; set <= SETS; set++) {
        text_printf(job, "MODIFY(P=L%d,N=L%d,F,C=0,L=0,Z)/*READ SETS,S%d\n", set - 1, set, set);
    }
    text_printf(job, "RENAME(LAST=L%d)\n", SETS);
    text_printf(job, "MODIFY(P=L0,N=ATONCE,C=TEXT,F,L=0,Z)/*REWIND SETS/*READ SETS,*\n");
    text_printf(job, "MODIFY(P=LAST,N,C=YANKED,F,L=0,Z)/*YANK S%d\n", chosen);
    text_printf(job, "MODIFY(P=NPL,N=UNYANK,C=0,F,L=0,Z)/*UNYANK S%d\n", chosen);
    text_printf(job, "OPLEDIT(P=LAST,N=PURGED,F,L=0,Z)/*PURGE S%d,*/*PULLALL S%d\n", chosen,
                chosen);
    text_printf(job, "MODIFY(P=PURGED,C=NET,F,L=0,Z)/*NOSEQ/*READ MODSETS,*\n");
    text_printf(job, "OPLEDIT(P=LAST,F,L=0)\n");
    text_printf(job, "MODIFY(P=L0,N=PULLED,C=0,F,L=0,Z)/*READ MODSETS,*\n");
    text_printf(job, "RENAME(EARLIER=L%d)\n", chosen - 1);
    text_printf(job, "SAVE(LAST,ATONCE,TEXT,YANKED,UNYANK,PURGED,EARLIER,NET,PULLED)\n~eor\n");
    for (int set = 1; set <= SETS; set++) {
        text_printf(job, "*PULLMOD S%d\n", set);
    }
}

static void run(Trial *trial) {
    Text job = {0};
    Text sets = {0};
    write_job(trial, &job);
    for (int set = 1; set <= SETS; set++) {
        text_printf(&sets, "%s~eor\n", text_string(&trial->sets[set]));
    }
    sandbox_write(&trial->box, "source", text_string(&trial->source));
    sandbox_write(&trial->box, "sets", text_string(&sets));
    int status = sandbox_run_deck(
        &trial->box, text_string(&job), "--put", "SRC=source", "--put", "SETS=sets", "--get",
        "LAST=last.tap", "--get", "ATONCE=at-once.tap", "--get", "UNYANK=unyanked.tap", "--get",
        "PURGED=purged.tap", "--get", "EARLIER=earlier.tap", "--get", "PULLED=pulled.tap", "--get",
        "TEXT=text", "--get", "YANKED=yanked", "--get", "NET=net", NULL);
    if (status != 0) {
        sandbox_show(&trial->box);
        fail();
    }
    text_free(&job);
    text_free(&sets);
}

static void expect_compile_file(Trial *trial, const char *file, int yanked, bool sequenced) {
    Text expected = {0};
    for (int deck = 0; deck < DECKS; deck++) {
        for (int i = 0; i < trial->decks[deck].count; i++) {
            const ModelLine *line = &trial->decks[deck].lines[i];
            if (is_active(line, SETS, yanked)) {
                text_printf(&expected, sequenced ? "%-72s%c%-6d%7d\n" : "%s\n", line->text,
                            line->set == 0 ? 'D' : 'S', line->set == 0 ? deck : line->set,
                            line->number);
            }
        }
    }
    assert_true(text_expect_equal(text_string(&expected), sandbox_read(&trial->box, file)));
    text_free(&expected);
}

static void expect_same_tapes(Trial *trial, const char *one, const char *other) {
    const char *compare[] = {"cmp", one, other, NULL};
    if (sandbox_execute(&trial->box, compare) != 0) {
        fail_msg("%s and %s differ", one, other);
    }
}

static void properties_hold(void **state) {
    (void)state;
    static Trial trial;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        print_message("seed %d\n", (int)seed);
        trial = (Trial){.random = {seed}};
        sandbox_open(&trial.box);
        invent(&trial);
        run(&trial);
        expect_compile_file(&trial, "text", -1, true);
        expect_compile_file(&trial, "yanked", trial.chosen, true);
        expect_compile_file(&trial, "net", -1, false);
        expect_same_tapes(&trial, "last.tap", "at-once.tap");
        expect_same_tapes(&trial, "last.tap", "unyanked.tap");
        expect_same_tapes(&trial, "earlier.tap", "purged.tap");
        expect_same_tapes(&trial, "last.tap", "pulled.tap");
        sandbox_close(&trial.box);
        text_free(&trial.source);
        for (int set = 1; set <= SETS; set++) {
            text_free(&trial.sets[set]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(properties_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
