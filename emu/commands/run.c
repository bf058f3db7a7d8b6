/* cdc6600 run: deadstart, read the decks, print, stop. */
#include "emu/command.h"
#include "emu/profile/profile.h"
#include "emu/site/batch_run.h"
#include "emu/site/inputs.h"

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
    BatchRun run = {.options = &options, .printout = stdout, .prints_when_interrupted = true};
    ExtraOptions extra = {.table = own, .take = take_profile, .context = &run};
    int first = site_options_parse(&options, argc, argv, &extra, &problem);
    if (first >= 0) {
        run.cards = inputs_punch_decks(&options, argv, first, &run.jobs, &problem);
    }
    int status = run.cards ? batch_run(&run) : command_refuse(problem.text);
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
        "--put takes a tape image of any name, or text, where ~eor and ~eof lines are marks. --get\n"
        "writes text, or a tape image, which keeps every word, if FILE ends in .tap, .tap.gz, .tap.bz2\n"
        "or .tap.xz. With either, DECK may be left out.\n"
        "Ctrl-C ends the job and prints its output and dayfile so far.\n\n"
        "Exit status: 0 done, 1 a job step aborted, 2 bad arguments or files, 3 machine hung.\n\n"
        "Example:\n"
        "  cdc6600 run --put OPL=library.tap --get SOURCE=source.txt extract.job\n",
    .run = run_decks,
};
