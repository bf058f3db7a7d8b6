/* CPM: a job's attributes and exit conditions. */
#ifndef NOS_KERNEL_REQUESTS_CPM_H
#define NOS_KERNEL_REQUESTS_CPM_H

#include "nos-support/kernel/jobs/job.h"

void serve_cpm(Job *job, int parameter, int function);

#endif
