#include "emu/site/batch_run.h"

#include "emu/command.h"
#include "emu/site/operator_jobs.h"
#include "emu/site/pacer.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Whole stop grains, so that pacing cannot change the cycle at which anything happens. */
enum { SLICE = 100 * MACHINE_STOP_GRAIN, PACED_SLICE = 10 * MACHINE_STOP_GRAIN };
enum { FIRST_PROGRESS_NS = 1000000000, PROGRESS_INTERVAL_NS = 250000000 };

typedef struct Run {
    const BatchRun *request;
    Site *site;
    OperatorJobs *operator_jobs;
    Pacer pacer;
    int jobs_ended;
    bool aborted;
    bool interrupted;
    sigset_t watched; /* SIGINT while it is blocked, to be noticed between slices */
    bool has_printed;
    int printout_error;
    char causes[2048]; /* held until the job has printed, so that they are the last thing seen */

    bool shows_progress;
    int progress_width; /* of the line now on the terminal */
    int64_t next_progress;
} Run;

static void erase_progress(Run *run) {
    if (run->progress_width > 0) {
        fprintf(stderr, "\r%*s\r", run->progress_width, "");
    }
    run->progress_width = 0;
}

static void flush_printout(Run *run) {
    if (run->request->printout && fflush(run->request->printout) != 0) {
        run->printout_error = errno;
    }
}

static void on_notice(void *context, const char *text) {
    erase_progress(context);
    flush_printout(context);
    fprintf(stderr, "cdc6600: %s\n", text);
}

static void on_printed(void *context, const char *text, size_t length) {
    Run *run = context;
    FILE *printout = run->request->printout;
    if (!printout || (!run->has_printed && text[0] == '\f')) {
        return; /* the paper starts at the top of a page */
    }
    erase_progress(run);
    run->has_printed = true;
    if (fwrite(text, 1, length, printout) != length) {
        run->printout_error = errno;
    }
}

static void on_cause(void *context, const char *job, const char *text) {
    Run *run = context;
    size_t used = strlen(run->causes);
    snprintf(run->causes + used, sizeof run->causes - used, "cdc6600: %sjob %s: %s\n",
             job[0] == 'Q' ? "submitted " : "", job + 1, text);
}

static void on_ended(void *context, const char *job, bool ok) {
    Run *run = context;
    run->jobs_ended += job[0] == 'B';
    run->aborted |= !ok;
    if (!ok && !run->causes[0]) {
        on_cause(run, job, "aborted");
    }
    erase_progress(run);
    flush_printout(run);
    fputs(run->causes, stderr);
    run->causes[0] = '\0';
}

static void show_progress(Run *run, const char *stage, int64_t host_time) {
    if (!run->shows_progress || host_time < run->next_progress) {
        return;
    }
    run->next_progress = host_time + PROGRESS_INTERVAL_NS;
    erase_progress(run);
    flush_printout(run);
    run->progress_width = fprintf(stderr, "%s: %d of %d jobs done, %.1f emulated seconds", stage,
                                  run->jobs_ended, run->request->jobs,
                                  (double)machine_now(site_machine(run->site)) / CYCLES_PER_SECOND);
}

static void watch_for_interrupt(Run *run) {
    struct sigaction action;
    sigemptyset(&run->watched);
    sigaction(SIGINT, NULL, &action);
    if (run->request->prints_when_interrupted && action.sa_handler != SIG_IGN) {
        sigaddset(&run->watched, SIGINT);
    }
    sigprocmask(SIG_BLOCK, &run->watched, NULL);
}

/* After this a second Ctrl-C ends the command at once. */
static void stop_watching(Run *run) {
    sigprocmask(SIG_UNBLOCK, &run->watched, NULL);
    sigemptyset(&run->watched);
}

/* Returns false if Ctrl-C came before or during the sleep. */
static bool sleep_undisturbed(Run *run, int64_t nanoseconds) {
    struct timespec time = {nanoseconds / 1000000000, nanoseconds % 1000000000};
    return sigtimedwait(&run->watched, NULL, &time) != SIGINT;
}

/* Runs until no work is left; false if the system stopped or Ctrl-C came first. */
static bool work(Run *run, const char *stage) {
    while (site_state(run->site) <= SITE_UP && run->printout_error == 0) {
        if (site_is_idle(run->site)) {
            return true;
        }
        site_run(run->site, run->pacer.speed > 0 ? PACED_SLICE : SLICE);
        int64_t host_time = host_nanoseconds();
        show_progress(run, stage, host_time);
        int64_t delay = pacer_delay(&run->pacer, machine_now(site_machine(run->site)), host_time);
        if (!sleep_undisturbed(run, delay > 0 ? delay : 0)) {
            run->interrupted = true;
            return false;
        }
    }
    return false;
}

/* The system kills every job and prints it. That is done at full speed. */
static void shut_down(Run *run) {
    Problem problem;
    stop_watching(run);
    on_notice(run, "interrupted; printing the output so far (Ctrl-C again gives that up)");
    if (site_queue_text(run->site, ORIGIN_SYSTEM, "/SHUTDOWN.\n", NULL, &problem)) {
        while (site_state(run->site) == SITE_UP && !site_is_idle(run->site) &&
               run->printout_error == 0) {
            site_run(run->site, SLICE);
        }
    }
}

static void run_stages(Run *run, const JobWatcher *watcher) {
    operator_jobs_start_puts(run->operator_jobs, run->site);
    if (!work(run, "starting") || operator_jobs_status(run->operator_jobs) != STATUS_OK) {
        fclose(run->request->cards);
        return;
    }
    site_queue_cards(run->site, ORIGIN_BATCH, run->request->cards, run->request->jobs, true,
                     watcher);
    if (work(run, "running") && !(run->aborted && run->request->all_or_nothing)) {
        site_check_tapes(run->site);
        operator_jobs_start_gets(run->operator_jobs, run->site);
        work(run, "fetching files");
    } else if (run->interrupted) {
        shut_down(run);
    }
}

static int conclude(Run *run) {
    erase_progress(run);
    flush_printout(run);
    fputs(run->causes, stderr);
    if (site_state(run->site) == SITE_REFUSED) {
        on_notice(run, site_failure(run->site));
        return STATUS_USAGE;
    }
    if (site_state(run->site) > (run->interrupted ? SITE_DOWN : SITE_UP)) {
        on_notice(run, site_state(run->site) == SITE_DOWN ? "the system was shut down"
                                                          : site_failure(run->site));
        machine_report(site_machine(run->site), stderr);
        return STATUS_HUNG;
    }
    if (run->printout_error != 0) {
        fprintf(stderr, "cdc6600: cannot write the printout: %s\n", strerror(run->printout_error));
    }
    if (run->printout_error != 0 || site_host_failed(run->site)) {
        return STATUS_USAGE;
    }
    int status = operator_jobs_status(run->operator_jobs);
    return status == STATUS_OK && run->aborted ? STATUS_ABORTED : status;
}

int batch_run(const BatchRun *request) {
    Run run = {.request = request, .shows_progress = isatty(STDERR_FILENO)};
    JobWatcher watcher = {
        .printed = on_printed, .cause = on_cause, .ended = on_ended, .context = &run};
    SiteHooks hooks = {.notice = on_notice, .context = &run, .other_jobs = watcher};
    Problem problem;
    run.operator_jobs = operator_jobs_prepare(request->options, &hooks, &problem);
    run.site = run.operator_jobs ? site_open(request->options, &hooks, &problem) : NULL;
    if (!run.site) {
        on_notice(&run, problem.text);
        operator_jobs_free(run.operator_jobs);
        fclose(request->cards);
        return STATUS_USAGE;
    }
    if (request->before) {
        request->before(request->context, site_machine(run.site));
    }
    int64_t host_time = host_nanoseconds();
    run.next_progress = host_time + FIRST_PROGRESS_NS;
    pacer_start(&run.pacer, request->options->speed, 0, host_time);
    watch_for_interrupt(&run);
    run_stages(&run, &watcher);
    int status = conclude(&run);
    if (request->after) {
        request->after(request->context, site_machine(run.site));
    }
    if (request->options->stats) {
        site_print_stats(run.site, stderr);
    }
    site_close(run.site);
    operator_jobs_free(run.operator_jobs);
    stop_watching(&run);
    if (run.interrupted) {
        raise(SIGINT);
    }
    return status;
}
