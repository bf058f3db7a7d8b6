/* The start and end of a job, batch or terminal. */
#ifndef NOS_KERNEL_STEPS_LIFETIME_H
#define NOS_KERNEL_STEPS_LIFETIME_H

#include "nos-support/kernel/jobs/job.h"

void job_begin(Job *job, word id, int origin);

/* Gives up the job's files and memory. The dayfile is left to the caller. */
void job_release(Job *job);

#endif
