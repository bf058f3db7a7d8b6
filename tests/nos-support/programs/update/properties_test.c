/* Seeded libraries and correction sets, on the emulated machine, against the model. Each seed is
 * one job, whose compile files pile up on OUT. UPDATE_SEEDS=N runs more of them. */
#include "tests/nos-support/programs/update/model.h"
#include "tests/support/unit.h"

typedef struct Job {
    Model model;
    Text statements, input, expected;
    Text sets[MODEL_SETS];
} Job;

static const View everything = {MODEL_SETS, NO_SET, -1, false, true};

/* A step that reads `input`. */
static void step(Job *job, const char *parameters, const char *input) {
    text_printf(&job->statements, "UPDATE(L=0,%s%s)\n", parameters, *input ? "" : ",I=0");
    if (*input) {
        text_printf(&job->input, "~eor\n%s", input);
    }
}

/* One whose compile file must be this view of the model. */
static void checked_step(Job *job, const char *parameters, const char *input, View view) {
    char all[64];
    snprintf(all, sizeof all, "%s,F,C=OUT,R=NPS%s", parameters, view.sequenced ? "" : ",D,8");
    step(job, all, input);
    model_compile(&job->model, view, &job->expected);
}

/* Makes library L0, then ALL from it with every set in one run. */
static void start_job(Job *job, int seed, int decks, int cards, int directives) {
    *job = (Job){.model.random = {(uint64_t)seed}};
    Text source = {0};
    Text all = {0};
    model_create(&job->model, decks, cards, &source);
    for (int set = 0; set < MODEL_SETS; set++) {
        model_correct(&job->model, set, directives, &job->sets[set]);
        text_printf(&all, "%s", job->sets[set].data);
    }
    step(job, seed % 2 ? "N=L0,C=0,W" : "N=L0,C=0", source.data);
    checked_step(job, "P=L0,N=ALL", all.data, everything);
    text_free(&source);
    text_free(&all);
}

/* Library TWIN must be ALL, bit for bit. */
static void run_job(Sandbox *box, Job *job) {
    Text deck = {0};
    text_printf(&deck, "JOB.\n%sSAVE(OUT)\nSAVE(ALL)\nSAVE(TWIN)\n%s", job->statements.data,
                job->input.data);
    if (sandbox_run_deck(box, deck.data, "--get", "OUT=out", "--get", "ALL=all.tap", "--get",
                         "TWIN=twin.tap", NULL) != 0) {
        sandbox_show(box);
        fail();
    }
    assert_true(text_expect_equal(job->expected.data, sandbox_read(box, "out")));
    assert_int_equal(sandbox_execute(box, (const char *[]){"cmp", "all.tap", "twin.tap", NULL}), 0);
    Text *texts[] = {&deck,         &job->statements, &job->input,  &job->expected,
                     &job->sets[0], &job->sets[1],    &job->sets[2]};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        text_free(texts[i]);
    }
    free(job->model.cards);
}

/* Leaves library L2 with all but the last set. */
static void apply_one_at_a_time(Job *job) {
    View view = everything;
    view.sets = 1;
    checked_step(job, "P=L0,N=L1", job->sets[0].data, view);
    view.sets = 2;
    checked_step(job, "P=L1,N=L2,W", job->sets[1].data, view);
    step(job, "P=L2,N=TWIN,C=0", job->sets[2].data);
}

static void yank_and_purge(Job *job) {
    char input[64];
    View view = everything;
    view.removed = random_below(&job->model.random, MODEL_SETS);
    snprintf(input, sizeof input, "*IDENT Y\n*YANK SET%d\n", view.removed);
    checked_step(job, "P=ALL,N", input, view);
    checked_step(job, "P=NEWPL", "*IDENT Z\n*DELETE Y.1\n", everything);
    checked_step(job, "P=NEWPL", "*IDENT Z\n*YANK Y\n", everything);
    view.purged = true;
    snprintf(input, sizeof input, "*PURGE SET%d\n", view.removed);
    checked_step(job, "P=ALL", input, view);
    view.only_deck = 1;
    snprintf(input, sizeof input, "*SELPURGE DECK1.SET%d\n", view.removed);
    checked_step(job, "P=ALL", input, view);
    view.purged = false;
    snprintf(input, sizeof input, "*SELYANK DECK1.SET%d\n", view.removed);
    checked_step(job, "P=ALL", input, view);
}

/* A pulled set keeps its numbers, so the sets after it still apply. Source does not. */
static void round_trips(Job *job) {
    View text = everything;
    text.sequenced = false;
    step(job, "P=ALL,C=0,S,G=PULLED", "*PULLMOD SET0.SET2\n");
    checked_step(job, "P=L0", "*READ PULLED\n", everything);
    step(job, "P=ALL,C=0,G=PULLED", "*PULLMOD SET2\n");
    checked_step(job, "P=ALL", "*PURGE SET2\n*READ PULLED\n", everything);
    checked_step(job, "P=ALL", "*SEQUENCE DECK0.DECK2\n", text);
    text_printf(&job->statements, "UPDATE(L=0,I=SOURCE,C=OUT,R=NP,D,8)\n");
    model_compile(&job->model, text, &job->expected);
}

static void small_libraries_follow_the_model(void **state) {
    const char *more = getenv("UPDATE_SEEDS");
    int seeds = more != NULL ? (int)strtol(more, NULL, 10) : 4;
    for (int seed = 1; seed <= seeds; seed++) {
        Job job;
        print_message("seed %d\n", seed);
        start_job(&job, seed, 3, 12, 12);
        apply_one_at_a_time(&job);
        yank_and_purge(&job);
        round_trips(&job);
        run_job(*state, &job);
    }
}

/* More corrections to one deck than memory holds at once, in no order, so that the store pages. */
static void corrections_larger_than_memory_follow_the_model(void **state) {
    Job job;
    start_job(&job, 100, 1, 3000, 2000);
    step(&job, "P=ALL,N=TWIN,A", "");
    step(&job, "P=ALL,C=0,G=PULLED", "*PULLMOD SET2\n");
    checked_step(&job, "P=ALL", "*PURGE SET2\n*READ PULLED\n", everything);
    run_job(*state, &job);
}

static void memory_holds_2000_decks_and_5000_sets(void **state) {
    enum { DECKS = 2000, SETS = 5000 };
    Text deck = {0};
    text_printf(&deck, "JOB,T7777.\nUPDATE(N=OLDPL,W,C=0,L=1)\nUPDATE(N,W,L=1,D,8)\n"
                       "SAVE(COMPILE)\n~eor\n");
    for (int i = 0; i < DECKS; i++) {
        text_printf(&deck, "*DECK D%d\n", i);
    }
    text_printf(&deck, "~eor\n");
    for (int i = 0; i < SETS; i++) {
        text_printf(&deck, "*ID S%d\n", i);
    }
    text_printf(&deck, "*I D%d.1\nLAST\n", DECKS - 1);
    assert_int_equal(sandbox_run_deck(*state, deck.data, "--get", "COMPILE=out", NULL), 0);
    assert_string_equal(sandbox_read(*state, "out"), "LAST\n");
    text_free(&deck);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(small_libraries_follow_the_model),
        sandbox_test(corrections_larger_than_memory_follow_the_model),
        sandbox_test(memory_holds_2000_decks_and_5000_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
