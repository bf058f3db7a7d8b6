/* The RA+1 requests (docs/reference/system-calls.md). Each runs in the job's task, with its memory
 * pinned. */
#ifndef NOS_KERNEL_REQUESTS_REQUESTS_H
#define NOS_KERNEL_REQUESTS_REQUESTS_H

#include "nos-support/kernel/jobs/job.h"

void serve_request(Job *job, word request);

void serve_cio(Job *job, int address, int skip_count);
void serve_lfm(Job *job, int address, int function);
void serve_pfm(Job *job, int address, int function);

/* Aborts the step for a request that makes no sense. */
void refuse_request(Job *job, const char *name);

#endif
