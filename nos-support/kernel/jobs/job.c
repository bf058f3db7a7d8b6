#include "nos-support/kernel/jobs/job.h"

#include "nos-support/kernel/jobs/control.h"
#include "nos-support/kernel/jobs/dayfile.h"
#include "nos-support/kernel/jobs/local.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/kernel/terminals/terminal.h"
#include "nos-support/lib/text.h"

/* Far more than NOS's 64 seconds, so that a large library needs no SETTL. */
enum { DEFAULT_TIME_LIMIT = 1000, ALL_EXIT_MODES = 7 };

Job jobs[CONTROL_POINTS];
bool jobs_advanced;
bool shutting_down;

word job_id(char letter, int number) {
    Message id;
    compose(&id, "%c%d", letter, number);
    return chars_at(id.text, 0, id.length < 10 ? id.length : 10);
}

void job_begin(Job *job, word id, int origin) {
    job->active = true;
    job->id = id;
    job->origin = origin;
    fill_words(job->attributes, 0, JOB_ATTRIBUTES);
    job->attributes[JOB_NAME] = id & NAME_BITS;
    job->attributes[JOB_USER] = DEFAULT_USER;
    job->attributes[JOB_MAXIMUM_FL] = (word)maximum_field_length();
    job->attributes[JOB_TIME_LIMIT] = origin == ORIGIN_SYSTEM ? NO_TIME_LIMIT : DEFAULT_TIME_LIMIT;
    job->exit_mode = ALL_EXIT_MODES;
    job->job_start_ms = job->task.cpu_ms;
    job->failed = false;
    job->order = shutting_down ? ORDER_KILL : ORDER_NONE;
    job->statement.length = 0;
    job->program = 0;
    fill_words(job->package, 0, PACKAGE_WORDS);
    control_begin(job);
    dayfile_begin(job);
}

void job_release(Job *job) {
    memory_release(job);
    control_end(job);
    while (job->files) {
        local_return(job, job->files);
    }
    catalog_reclaim();
}

void job_order(Job *job, Order order) {
    if (job->active && order > job->order) {
        job->order = order;
    }
    if (job->terminal) {
        terminal_wake(job->terminal);
    }
}

void abort_step(Job *job, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    job->step = STEP_ABORTED;
    dayfile_message(job, &message);
}
