#include "emu/web/submission.h"

#include "emu/site/inputs.h"

void submission_print(void *unused, const char *text, size_t length) {
    (void)unused;
    fwrite(text, 1, length, stdout);
}

static void on_cause(void *context, const char *job, const char *text) {
    (void)job;
    fprintf(stderr, "cdc6600: job %d: %s\n", ((Submission *)context)->jobs_ended + 1, text);
}

static void on_ended(void *context, const char *job, bool ok) {
    (void)job;
    Submission *submission = context;
    submission->jobs_ended++;
    submission->status = ok ? submission->status : STATUS_ABORTED;
}

static void finish(Submission *submission, int status) {
    if (submission->cards) {
        fclose(submission->cards);
    }
    operator_jobs_free(submission->operator_jobs);
    site_options_free(&submission->options);
    *submission = (Submission){.site = submission->site,
                               .status = status == STATUS_OK ? submission->status : status,
                               .earlier_jobs = submission->earlier_jobs + submission->jobs_ended};
}

void submission_start(Submission *submission, int argc, char **argv) {
    SiteOptions *options = &submission->options;
    Problem problem;
    submission->status = STATUS_OK;
    submission->is_unwanted = false;
    int first = site_file_options_parse(options, argc, argv, NULL, &problem);
    if (first >= 0) {
        submission->cards = inputs_punch_decks(options, argv, first, &submission->jobs, &problem);
    }
    if (submission->cards) {
        submission->operator_jobs =
            operator_jobs_prepare(options, &(SiteHooks){.notice = inputs_print_notice}, &problem);
    }
    if (!submission->operator_jobs) {
        finish(submission, command_refuse(problem.text));
        return;
    }
    operator_jobs_start_puts(submission->operator_jobs, submission->site);
    submission->stage = STAGE_PUTS;
}

static void on_kill_taken(void *context, const char *job, bool ok) {
    (void)job;
    (void)ok;
    ((Submission *)context)->is_killing = false;
}

/* The job may be still in the reader, so this is repeated until it has ended. */
static void kill_present_job(Submission *submission) {
    char card[40];
    Problem problem;
    JobWatcher watcher = {.ended = on_kill_taken, .context = submission};
    snprintf(card, sizeof card, "/KILL,B%ld.\n",
             submission->earlier_jobs + submission->jobs_ended + 1);
    submission->is_killing =
        site_queue_text(submission->site, ORIGIN_SYSTEM, card, &watcher, &problem);
}

void submission_advance(Submission *submission) {
    OperatorJobs *operator_jobs = submission->operator_jobs;
    if (submission->stage == STAGE_NONE || submission->is_killing ||
        operator_jobs_pending(operator_jobs)) {
        return;
    }
    if (submission->stage == STAGE_GETS || operator_jobs_status(operator_jobs) != STATUS_OK) {
        finish(submission, operator_jobs_status(operator_jobs));
    } else if (submission->stage == STAGE_PUTS) {
        JobWatcher watcher = {submission_print, on_cause, on_ended, submission};
        site_queue_cards(submission->site, ORIGIN_BATCH, submission->cards, submission->jobs, true,
                         &watcher);
        submission->cards = NULL;
        submission->stage = STAGE_DECKS;
    } else if (submission->jobs_ended == submission->jobs) {
        operator_jobs_start_gets(operator_jobs, submission->site);
        submission->stage = STAGE_GETS;
    } else if (submission->is_unwanted) {
        kill_present_job(submission);
    }
}
