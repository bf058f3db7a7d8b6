/* LFM: requests about a job's local files. */
#ifndef NOS_KERNEL_REQUESTS_LFM_H
#define NOS_KERNEL_REQUESTS_LFM_H

#include "nos-support/kernel/jobs/job.h"

void serve_lfm(Job *job, int address, int function);

#endif
