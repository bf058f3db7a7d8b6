/* Whole jobs, from deadstart to printout, leave both engines in the same state at the same cycle.
 * An argument names another deck to compare them on. */
#include "tests/emu/machine/testing.h"

#include <libgen.h>

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "emu/profile/profile.h"
#include "emu/site/batch_run.h"
#include "tests/emu/machine/difference.h"

typedef struct Result {
    Profile *profile;
    Machine *machine; /* a copy, as the run left it */
    char *printout;
    size_t length;
} Result;

static void before(void *context, Machine *machine) {
    Result *result = context;
    if (result->profile) {
        profile_begin(result->profile, machine);
    }
}

static void after(void *context, Machine *machine) {
    Result *result = context;
    result->machine = malloc(sizeof *machine);
    *result->machine = *machine;
}

static Result run_deck(const char *deck, Engine engine, bool real_devices, Profile *profile) {
    char command[PATH_MAX];
    char pack[PATH_MAX];
    assert_non_null(getenv("CDC6600"));
    snprintf(command, sizeof command, "%s", getenv("CDC6600"));
    snprintf(pack, sizeof pack, "%s/share/cdc6600/system.pack.gz", dirname(command));
    /* The --put brings in the tape drive and the user pack. */
    char *arguments[] = {"run", "--clock", TEST_CLOCK, "--put",
                         "TEXT=docs/examples/dot-simple.cmp"};
    SiteOptions options;
    Problem problem;
    optind = 0;
    assert_true(site_options_parse(&options, COUNT(arguments), arguments, NULL, &problem) > 0);
    options.system_pack = pack;
    options.engine = engine;
    options.real_devices = real_devices;

    Result result = {.profile = profile};
    BatchRun run = {&options, spool_create(&problem), .before = before, .after = after,
                    .context = &result};
    run.printout = open_memstream(&result.printout, &result.length);
    assert_true(deck_punch_file(deck, run.cards, &run.jobs, &problem));
    assert_true(spool_rewind(run.cards, &problem));
    assert_int_equal(batch_run(&run), 0);
    fclose(run.printout);
    site_options_free(&options);
    return result;
}

static void expect_same(Result a, Result b) {
    assert_true(a.length > 0 && text_expect_equal(a.printout, b.printout));
    const char *part = machine_difference(a.machine, b.machine);
    if (part) {
        fail_msg("the runs differ in %s", part);
    }
    free(a.machine);
    free(a.printout);
    free(b.machine);
    free(b.printout);
}

static void compare_engines(const char *deck, bool real_devices) {
    expect_same(run_deck(deck, ENGINE_REFERENCE, real_devices, NULL),
                run_deck(deck, ENGINE_FAST, real_devices, NULL));
}

static void the_engines_agree_on_a_job(void **deck) {
    compare_engines(*deck, false);
}

TEST(they_agree_with_mechanical_delays) {
    compare_engines("disk-images/examples/update.job", true);
}

TEST(profiling_changes_nothing) {
    const char *deck = "disk-images/examples/compass.job";
    Problem problem;
    Profile *profile = profile_create(NULL, &problem);
    expect_same(run_deck(deck, ENGINE_FAST, false, profile),
                run_deck(deck, ENGINE_FAST, false, NULL));
    profile_destroy(profile);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(the_engines_agree_on_a_job,
                                  argc > 1 ? argv[1] : "disk-images/examples/modify.job"),
        cmocka_unit_test(they_agree_with_mechanical_delays),
        cmocka_unit_test(profiling_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
