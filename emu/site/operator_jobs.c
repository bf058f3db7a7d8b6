#include "emu/site/operator_jobs.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/command.h"
#include "emu/site/inputs.h"
#include "emu/tape/dumped_file.h"

#include <stdlib.h>
#include <string.h>

/* One job runs at a time, and its end starts the next. */
struct OperatorJobs {
    const SiteOptions *options;
    SiteHooks hooks;
    TaskSender *send;
    void *destination;
    FILE **put_tapes;
    bool *are_dumped; /* for each --put */
    FILE *get_tape;
    TaskKind kind;
    size_t index; /* of the --put or --get */
    Problem cause;
    ExitStatus status;
};

static void notify(const OperatorJobs *jobs, const char *text) {
    if (jobs->hooks.notice) {
        jobs->hooks.notice(jobs->hooks.context, text);
    }
}

static void fail(OperatorJobs *jobs, ExitStatus status, const Problem *problem) {
    jobs->status = status > jobs->status ? status : jobs->status;
    notify(jobs, problem->text);
}

static TextCode text_code(const OperatorJobs *jobs) {
    return jobs->options->ascii ? CODE_6_12 : CODE_DISPLAY;
}

OperatorJobs *operator_jobs_prepare(const SiteOptions *options, const SiteHooks *hooks,
                                    Problem *problem) {
    OperatorJobs *jobs = allocate_zeroed(sizeof *jobs);
    jobs->options = options;
    jobs->hooks = hooks ? *hooks : (SiteHooks){0};
    jobs->put_tapes = allocate_zeroed((options->puts.count + 1) * sizeof(FILE *));
    jobs->are_dumped = allocate_zeroed(options->puts.count + 1);
    bool good = true;
    const char *folded_path = NULL;
    Inputs inputs;
    inputs_start(&inputs, options, &jobs->hooks);
    for (size_t i = 0; good && i < options->puts.count; i++) {
        const char *path = options->puts.items[i].path;
        jobs->put_tapes[i] = file_to_tape(path, text_code(jobs), &inputs.text, problem);
        good = jobs->put_tapes[i] != NULL;
        jobs->are_dumped[i] =
            good &&
            has_dumped_file(jobs->put_tapes[i], options->puts.items[i].name, path, &inputs.text);
        folded_path = inputs.text.folded && !folded_path ? path : folded_path;
    }
    for (size_t i = 0; good && i < options->gets.count; i++) {
        good = file_can_publish(options->gets.items[i].path, problem);
    }
    if (!good) {
        operator_jobs_free(jobs);
        return NULL;
    }
    if (folded_path) {
        Problem note;
        problem_set(&note, "note: lower case in %s was folded to upper; --ascii keeps it",
                    folded_path);
        notify(jobs, note.text);
    }
    return jobs;
}

void operator_jobs_free(OperatorJobs *jobs) {
    if (!jobs) {
        return;
    }
    for (FILE **tape = jobs->put_tapes; *tape; tape++) {
        fclose(*tape);
    }
    if (jobs->get_tape) {
        fclose(jobs->get_tape);
    }
    free(jobs->put_tapes);
    free(jobs->are_dumped);
    free(jobs);
}

/* The first line of a cause is the statement, which is ours and would tell the user nothing. */
static void on_cause(void *context, const char *job, const char *text) {
    (void)job;
    Problem *cause = &((OperatorJobs *)context)->cause;
    if (!cause->text[0]) {
        problem_set(cause, ":");
    } else {
        problem_set(cause, "%s %s", cause->text, text);
    }
}

static void report_refusal(OperatorJobs *jobs) {
    const SiteOptions *options = jobs->options;
    const char *cause = strlen(jobs->cause.text) > 1 ? jobs->cause.text : ": it failed";
    Problem problem;
    if (jobs->kind == TASK_USER) {
        problem_set(&problem, "--user %s%s (if the account exists, it has another password)",
                    options->user, cause);
    } else {
        bool putting = jobs->kind == TASK_PUT;
        const NamedFile *file = &(putting ? &options->puts : &options->gets)->items[jobs->index];
        problem_set(&problem, "--%s %s=%s%s", putting ? "put" : "get", file->name, file->path,
                    cause);
    }
    fail(jobs, STATUS_ABORTED, &problem);
    if (jobs->kind == TASK_USER && options->system_folder) {
        problem_set(&problem, OWNERS_WAY_IN, options->user, options->system_folder, options->user);
        notify(jobs, problem.text);
    }
}

static void save_fetched_file(OperatorJobs *jobs) {
    const NamedFile *file = &jobs->options->gets.items[jobs->index];
    bool looks_binary = false;
    Problem problem;
    if (!tape_to_file(jobs->get_tape, file->path, text_code(jobs), &looks_binary, &problem)) {
        fail(jobs, STATUS_USAGE, &problem);
    } else if (looks_binary) {
        problem_set(
            &problem,
            "note: %s is not text, so %s cannot be put back; a name ending in .tap keeps every word",
            file->name, file->path);
        notify(jobs, problem.text);
    }
}

static void start(OperatorJobs *jobs, TaskKind kind, size_t index);

static void on_ended(void *context, const char *job, bool ok) {
    (void)job;
    OperatorJobs *jobs = context;
    if (!ok) {
        report_refusal(jobs);
    }
    if (jobs->kind == TASK_GET) {
        if (ok) {
            save_fetched_file(jobs);
        }
        fclose(jobs->get_tape);
        jobs->get_tape = NULL;
        start(jobs, TASK_GET, jobs->index + 1);
    } else {
        start(jobs, ok ? TASK_PUT : TASK_NONE, jobs->kind == TASK_PUT ? jobs->index + 1 : 0);
    }
}

static void start(OperatorJobs *jobs, TaskKind kind, size_t index) {
    const SiteOptions *options = jobs->options;
    const NamedFiles *files = kind == TASK_PUT ? &options->puts : &options->gets;
    jobs->kind = TASK_NONE;
    if (kind == TASK_NONE || (kind != TASK_USER && index == files->count)) {
        return;
    }
    Problem problem;
    JobWatcher watcher = {.cause = on_cause, .ended = on_ended, .context = jobs};
    FILE *tape = NULL;
    OperatorTask task = {.kind = kind};
    if (options->user_given) {
        memcpy(task.user, options->user, sizeof task.user);
        memcpy(task.password, options->password, sizeof task.password);
    }
    if (kind != TASK_USER) {
        memcpy(task.file, files->items[index].name, sizeof task.file);
        task.is_dumped = kind == TASK_PUT && jobs->are_dumped[index];
        jobs->get_tape = kind == TASK_GET ? spool_create(&problem) : NULL;
        tape = kind == TASK_GET ? jobs->get_tape : jobs->put_tapes[index];
    }
    jobs->kind = kind;
    jobs->index = index;
    jobs->cause.text[0] = '\0';
    bool is_ready = kind == TASK_USER || tape;
    if (!is_ready || !jobs->send(jobs->destination, &task, tape, &watcher, &problem)) {
        jobs->kind = TASK_NONE;
        fail(jobs, STATUS_USAGE, &problem);
    }
}

void operator_jobs_send_puts(OperatorJobs *jobs, TaskSender *send, void *context) {
    jobs->send = send;
    jobs->destination = context;
    start(jobs, jobs->options->user_given ? TASK_USER : TASK_PUT, 0);
}

void operator_jobs_send_gets(OperatorJobs *jobs, TaskSender *send, void *context) {
    jobs->send = send;
    jobs->destination = context;
    start(jobs, TASK_GET, 0);
}

static bool queue_at_site(void *site, const OperatorTask *task, FILE *tape,
                          const JobWatcher *watcher, Problem *problem) {
    return operator_task_queue(site, task, tape, watcher, problem);
}

void operator_jobs_start_puts(OperatorJobs *jobs, Site *site) {
    Problem problem;
    if (!limit_settings_queue(&jobs->options->limits, site, &problem)) {
        fail(jobs, STATUS_USAGE, &problem);
    }
    operator_jobs_send_puts(jobs, queue_at_site, site);
}

void operator_jobs_start_gets(OperatorJobs *jobs, Site *site) {
    operator_jobs_send_gets(jobs, queue_at_site, site);
}

bool operator_jobs_pending(const OperatorJobs *jobs) {
    return jobs->kind != TASK_NONE;
}

int operator_jobs_status(const OperatorJobs *jobs) {
    return jobs->status;
}
