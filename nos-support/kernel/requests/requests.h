/* The RA+1 requests (docs/reference/system-calls.md). Each runs in the job's task, with its memory
 * pinned. */
#ifndef NOS_KERNEL_REQUESTS_REQUESTS_H
#define NOS_KERNEL_REQUESTS_REQUESTS_H

#include "nos-support/kernel/jobs/job.h"

void serve_request(Job *job, word request);

#endif
