/* What every kind of request needs: access to the caller's memory, and a way to refuse. */
#ifndef NOS_KERNEL_REQUESTS_CALLER_H
#define NOS_KERNEL_REQUESTS_CALLER_H

#include "nos-support/kernel/jobs/job.h"

/* The `count` words at `address`, or NULL with the step aborted. */
word *caller_words(Job *job, int address, int count);

/* Aborts the step for a request that makes no sense. */
void refuse_request(Job *job, const char *name);

#endif
