/* PFM: decodes requests about permanent files and accounts, and makes the lists. */
#ifndef NOS_KERNEL_REQUESTS_PFM_H
#define NOS_KERNEL_REQUESTS_PFM_H

#include "nos-support/kernel/jobs/job.h"

void serve_pfm(Job *job, int address, int function);

#endif
