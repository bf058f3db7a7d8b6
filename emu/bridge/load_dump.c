#include "emu/bridge/load_dump.h"

#include "devices/media/tape_format.h"
#include "emu/bridge/library_command.h"
#include "emu/command.h"
#include "emu/tape/reading.h"

#include <stdlib.h>
#include <string.h>

enum { DUMP, LISTING, SPOOLS, INDEX_DIGITS = 6 };

typedef struct Load {
    SiteOptions options;
    const char *index; /* or NULL */
    bool replaces;
    Reels reels;
    Contents contents;
} Load;

static bool take_option(void *context, int option, const char *argument, Problem *problem) {
    Load *load = context;
    load->replaces |= option == 'r';
    load->index = option == 'x' ? argument : load->index;
    return option != 'x' ||
           (*argument && strlen(argument) <= INDEX_DIGITS &&
            strspn(argument, "01234567") == strlen(argument)) ||
           problem_set(problem, "--index %s: a user index is up to six octal digits", argument);
}

/* A record that wraps any damaged file stays behind. Returns how many files are sent. */
static size_t send_sound_files(const Load *load, FILE *tape) {
    const Contents *contents = &load->contents;
    const ContentFile *end = contents->files + contents->file_count;
    bool *is_sent = allocate_zeroed(contents->tape_records + 1);
    size_t count = 0;
    TapeWriter writer;
    for (int damaged = 0; damaged <= 1; damaged++) {
        for (const ContentFile *file = contents->files + contents->tape_files; file < end; file++) {
            if (!file->is_older && file->is_damaged == damaged) {
                memset(is_sent + file->first_wrapper, !damaged,
                       file->end_wrapper - file->first_wrapper);
            }
        }
    }
    for (const ContentFile *file = contents->files + contents->tape_files; file < end; file++) {
        count += is_sent[file->first_wrapper];
        if (!is_sent[file->first_wrapper] && !file->is_older) {
            tell("%s: file %s is damaged, and is not loaded", load->reels.images->path,
                 file->dumped_name);
        }
    }
    tape_writer_start(&writer, tape);
    for (size_t i = 0; i < contents->tape_records; i++) {
        if (is_sent[i] && contents->records[i].role == ROLE_DUMP) {
            record_send(contents, &contents->records[i], &writer.sink);
        }
    }
    tape_writer_finish(&writer);
    free(is_sent);
    return count;
}

static int run_pfload(const Load *load, FILE **spools) {
    const SiteOptions *options = &load->options;
    Session session = {.options = options};
    Problem cause;
    char account[80] = "";
    char job[512];
    if (options->user_given) {
        snprintf(account, sizeof account, "MODVAL(ADD,%s,%s)\nUSER(%s,%s)\n", options->user,
                 options->password, options->user, options->password);
    }
    snprintf(job, sizeof job,
             "LOAD.\n%s" TAPE_IN("TAPE")
                 TAPE_OUT("LIST") "PFLOAD(L=LIST%s%s%s)\nRETURN(LIST)\nEXIT.\nRETURN(LIST)\n",
             account, load->replaces ? ",OP=R" : "", load->index ? ",UI=" : "",
             load->index ? load->index : "");
    int status = session_run(&session, job, spools, &cause);
    TextWriter writer;
    text_writer_start(&writer, stdout, CODE_DISPLAY);
    tape_scan(spools[LISTING], &(TapeScan){.sink = &writer.sink});
    if (status != STATUS_OK) {
        tell("%s: %s", load->reels.images->path, cause.text);
    }
    if (strstr(cause.text, "NOT LOADED")) {
        tell("--replace loads a file whose name is taken, and --index picks one user's files");
    }
    session_close(&session, stderr);
    return status;
}

static int load_files(Load *load, char **operands, int count) {
    FILE *spools[SPOOLS + 1];
    Problem problem;
    if (count == 0 || !load->options.system_folder) {
        return command_refuse("expected tape load --system DIR TAPE");
    }
    for (int i = 0; i < count; i++) {
        if (!reels_add(&load->reels, operands[i], &problem)) {
            return command_refuse(problem.text);
        }
    }
    load->contents.tell = tell_text;
    if (!contents_read(&load->contents, &load->reels, &problem) ||
        !spools_create(spools, SPOOLS, &problem)) {
        return command_refuse(problem.text);
    }
    int status = STATUS_USAGE;
    if (send_sound_files(load, spools[DUMP]) > 0) {
        status = run_pfload(load, spools);
    } else {
        tell("%s has no sound dumped file; --put stores any other tape", operands[0]);
    }
    spools_close(spools);
    return status == STATUS_OK && findings_flaws(&load->contents.scan.findings) > 0 ? STATUS_USAGE
                                                                                    : status;
}

int load_dump(int argc, char **argv) {
    static const struct option own[] = {
        {"replace", no_argument, NULL, 'r'}, {"index", required_argument, NULL, 'x'}, {0}};
    Load load = {0};
    SiteOptions *options = &load.options;
    Problem problem;
    int first =
        site_options_parse(options, argc, argv, &(ExtraOptions){own, take_option, &load}, &problem);
    if (first >= 0 && options->puts.count + options->gets.count + options->tapes.count > 0) {
        problem_set(&problem, "tape load takes no --put, --get or --tape");
        first = -1;
    }
    int status =
        first < 0 ? command_refuse(problem.text) : load_files(&load, argv + first, argc - first);
    contents_free(&load.contents);
    reels_close(&load.reels);
    site_options_free(options);
    return status;
}
