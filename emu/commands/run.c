/* cdc6600 run: deadstart, read the decks, print, stop. */
#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "emu/command.h"
#include "emu/profile/profile.h"
#include "emu/site/batch_run.h"

#include <string.h>

static int count_standard_inputs(const NamedFiles *files) {
    int count = 0;
    for (size_t i = 0; i < files->count; i++) {
        count += strcmp(files->items[i].path, "-") == 0 && !files->items[i].writable;
    }
    return count;
}

/* Every deck is read before the machine starts, so that a bad card costs no half-done work. */
static bool punch_decks(BatchRun *run, char **decks, int count, Problem *problem) {
    const SiteOptions *options = run->options;
    if (count == 0 && options->puts.count == 0 && options->gets.count == 0 &&
        !options->user_given) {
        return problem_set(problem, "no deck given; see 'cdc6600 run --help'");
    }
    int standard_inputs =
        count_standard_inputs(&options->puts) + count_standard_inputs(&options->tapes);
    for (int i = 0; i < count; i++) {
        standard_inputs += strcmp(decks[i], "-") == 0;
    }
    if (standard_inputs > 1) {
        return problem_set(problem, "standard input (-) can be read only once");
    }
    run->cards = spool_create(problem);
    bool good = run->cards != NULL;
    for (int i = 0; good && i < count; i++) {
        good = deck_punch_file(decks[i], run->cards, &run->jobs, problem);
    }
    return good && spool_rewind(run->cards, problem);
}

static bool take_profile(void *context, int option, const char *folder, Problem *problem) {
    (void)option;
    BatchRun *run = context;
    if (run->context) {
        return problem_set(problem, "--profile is given twice");
    }
    run->before = profile_begin;
    run->after = profile_end;
    run->context = profile_create(folder, problem);
    return run->context != NULL;
}

static int run_decks(int argc, char **argv) {
    static const struct option own[] = {{"profile", optional_argument, NULL, 'p'}, {0}};
    SiteOptions options;
    Problem problem;
    BatchRun run = {.options = &options, .printout = stdout};
    int status = STATUS_USAGE;
    int first = site_options_parse(&options, argc, argv, &(ExtraOptions){own, take_profile, &run},
                                   &problem);
    if (first >= 0 && punch_decks(&run, argv + first, argc - first, &problem)) {
        status = batch_run(&run);
    } else {
        command_refuse(problem.text);
        if (run.cards) {
            fclose(run.cards);
        }
    }
    if (run.context) {
        profile_destroy(run.context);
    }
    site_options_free(&options);
    return status;
}

const Command run_command = {
    .name = "run",
    .summary = "deadstart, read card decks, print their output and stop",
    .help =
        "Usage: cdc6600 run [options] DECK...\n\n"
        "Deadstarts the machine, runs the jobs of each DECK in turn (- is standard input),\n"
        "and writes each job's output and dayfile to standard output.\n\n" SITE_OPTIONS_HELP
            PROFILE_OPTION_HELP "\n"
        "A FILE ending in .tap or .tap.gz is a tape image and keeps every word. Any other is\n"
        "text, where ~eor and ~eof lines are marks. With --put or --get, DECK may be left out.\n\n"
        "Exit status: 0 done, 1 a job step aborted, 2 bad arguments or files, 3 machine hung.\n\n"
        "Example:\n"
        "  cdc6600 run --put OPL=library.tap --get SOURCE=source.txt extract.job\n",
    .run = run_decks,
};
