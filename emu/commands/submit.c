/* cdc6600 submit: hands decks to a machine that is up, and prints what they print. */
#include "emu/command.h"
#include "emu/live/spool.h"
#include "emu/site/inputs.h"
#include "emu/site/operator_jobs.h"
#include "emu/site/packs.h"

#include <limits.h>
#include <unistd.h>

typedef struct Submission {
    SiteOptions options;
    SpoolRequest request; /* for the decks */
    bool went_down;
} Submission;

static bool take_together(void *context, int option, const char *argument, Problem *problem) {
    (void)option;
    (void)argument;
    (void)problem;
    ((Submission *)context)->request.in_turn = false;
    return true;
}

/* Returns the punched decks, or NULL. */
static FILE *read_arguments(Submission *submission, int argc, char **argv, Problem *problem) {
    static const struct option own[] = {{"together", no_argument, NULL, 't'}, {0}};
    ExtraOptions extra = {own, take_together, submission};
    SiteOptions *options = &submission->options;
    int first = site_file_options_parse(options, argc, argv, &extra, problem);
    if (first < 0) {
        return NULL;
    }
    if (!options->system_folder || !inputs_give_work(options, argc - first)) {
        problem_set(problem, "usage: cdc6600 submit --system DIR DECK...");
        return NULL;
    }
    char pack[PATH_MAX];
    snprintf(pack, sizeof pack, "%s/" USER_PACK_FILE, options->system_folder);
    return site_spares_input(options, pack, problem)
               ? inputs_punch_decks(options, argv, first, &submission->request.jobs, problem)
               : NULL;
}

/* Returns the stream of the machine's replies, or NULL. */
static FILE *hand_in(const Submission *submission, FILE *file, SpoolRequest request,
                     Problem *problem) {
    int connection = spool_submit(submission->options.system_folder, file, request, problem);
    FILE *machine = connection < 0 ? NULL : fdopen(connection, "r");
    if (connection >= 0 && !machine) {
        problem_from_errno(problem, submission->options.system_folder);
        close(connection);
    }
    return machine;
}

static bool read_reply(FILE *machine, SpoolReply *reply, ByteQueue *text) {
    byte_queue_drop(text, text->length);
    if (fread(reply, sizeof *reply, 1, machine) != 1) {
        return false;
    }
    for (int byte; text->length < reply->length && (byte = getc(machine)) != EOF;) {
        byte_queue_add(text, &(char){(char)byte}, 1);
    }
    return text->length == reply->length;
}

static int print_replies(FILE *machine, int jobs) {
    int status = STATUS_OK;
    bool has_printed = false;
    SpoolReply reply;
    ByteQueue text = {0};
    ByteQueue causes = {0}; /* held until the job has printed, to be the last thing seen */
    while (jobs > 0 && read_reply(machine, &reply, &text)) {
        if (reply.kind == SPOOL_CAUSE) {
            byte_queue_add(&causes, text.front, text.length);
        } else if (reply.kind != SPOOL_PRINTED) {
            fflush(stdout);
            fputs(causes.length > 0 ? causes.front : "", stderr);
            byte_queue_clear(&causes);
            status = reply.kind == SPOOL_ABORTED ? STATUS_ABORTED : status;
            jobs--;
        } else if (text.length > 0 && (has_printed || *text.front != '\f')) {
            has_printed = true; /* the paper starts at the top of a page */
            fwrite(text.front, 1, text.length, stdout);
        }
    }
    byte_queue_clear(&text);
    byte_queue_clear(&causes);
    if (jobs > 0) {
        fprintf(stderr, "cdc6600: the machine went down with %d job%s unfinished\n", jobs,
                jobs == 1 ? "" : "s");
        return STATUS_HUNG;
    }
    return ferror(stdout) ? command_refuse("could not write to standard output") : status;
}

/* A TaskSender. */
static bool send_task(void *context, const OperatorTask *task, FILE *tape,
                      const JobWatcher *watcher, Problem *problem) {
    Submission *submission = context;
    SpoolRequest request = {.version = SPOOL_VERSION, .jobs = 1, .task = *task};
    FILE *machine = hand_in(submission, tape, request, problem);
    if (!machine) {
        return false;
    }
    SpoolReply reply;
    ByteQueue text = {0};
    bool answered;
    while ((answered = read_reply(machine, &reply, &text)) && reply.kind == SPOOL_CAUSE) {
        watcher->cause(watcher->context, "", text.length > 0 ? text.front : "");
    }
    byte_queue_clear(&text);
    fclose(machine);
    if (!answered) {
        submission->went_down = true;
        return problem_set(problem, "the machine went down before --user, --put or --get was done");
    }
    watcher->ended(watcher->context, "", reply.kind == SPOOL_ENDED);
    return true;
}

static int run_decks(const Submission *submission, FILE *cards) {
    if (submission->request.jobs == 0) {
        return STATUS_OK;
    }
    Problem problem;
    FILE *machine = hand_in(submission, cards, submission->request, &problem);
    if (!machine) {
        return command_refuse(problem.text);
    }
    int status = print_replies(machine, submission->request.jobs);
    fclose(machine);
    return status;
}

/* As in `run`, no job follows a refused --put, and --get follows even jobs that failed. */
static int run_stages(Submission *submission, OperatorJobs *files, FILE *cards) {
    int status = STATUS_OK;
    operator_jobs_send_puts(files, send_task, submission);
    if (operator_jobs_status(files) == STATUS_OK) {
        status = run_decks(submission, cards);
        if (status <= STATUS_ABORTED) {
            operator_jobs_send_gets(files, send_task, submission);
        }
    }
    if (submission->went_down) {
        return STATUS_HUNG;
    }
    return operator_jobs_status(files) > status ? operator_jobs_status(files) : status;
}

static int submit(int argc, char **argv) {
    Submission submission = {.request = {.version = SPOOL_VERSION, .in_turn = true}};
    SiteHooks hooks = {.notice = inputs_print_notice};
    Problem problem;
    FILE *cards = read_arguments(&submission, argc, argv, &problem);
    OperatorJobs *files =
        cards ? operator_jobs_prepare(&submission.options, &hooks, &problem) : NULL;
    int status = files ? run_stages(&submission, files, cards) : command_refuse(problem.text);
    operator_jobs_free(files);
    if (cards) {
        fclose(cards);
    }
    site_options_free(&submission.options);
    return status;
}

const Command submit_command = {
    .name = "submit",
    .summary = "hand decks to a machine that is up, and print their output",
    .help = "Usage: cdc6600 submit --system DIR [options] DECK...\n\n"
            "Hands the decks (- is standard input) to the 'cdc6600 deadstart' that is up on DIR.\n"
            "Output and exit status are those of 'cdc6600 run'; 3 means the machine went down.\n"
            "With --put or --get, DECK may be left out.\n\n" SITE_FILE_OPTIONS_HELP
            "  --together             run the jobs side by side, not each after the one before\n\n"
            "Example:\n"
            "  cdc6600 submit --system museum --put OPL=library.tap catalog.job\n",
    .run = submit,
};
