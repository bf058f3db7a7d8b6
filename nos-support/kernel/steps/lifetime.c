#include "nos-support/kernel/steps/lifetime.h"

#include "nos-support/kernel/files/control.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/lib/text.h"

enum { ALL_EXIT_MODES = 7 };

void job_begin(Job *job, word id, int origin) {
    job->active = true;
    job->task.client = job;
    job->id = id;
    job->family = id;
    job->offspring = 0;
    job->steps = 0;
    job->limit_met = NO_LIMIT;
    job->damaged_chain = 0;
    job->origin = origin;
    fill_words(job->attributes, 0, JOB_ATTRIBUTES);
    job->attributes[JOB_NAME] = id & NAME_BITS;
    job->attributes[JOB_USER] = DEFAULT_USER;
    job->attributes[JOB_MAXIMUM_FL] = (word)maximum_field_length();
    int seconds = origin == ORIGIN_SYSTEM ? 0 : limits[LIMIT_TIME].value;
    job->attributes[JOB_TIME_LIMIT] =
        (word)(seconds > 0 && seconds < NO_TIME_LIMIT ? seconds : NO_TIME_LIMIT);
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
