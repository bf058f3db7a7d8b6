/* Finds the program that the job's statement names, and makes it ready to run. */
#ifndef NOS_KERNEL_JOBS_LOADER_H
#define NOS_KERNEL_JOBS_LOADER_H

#include "nos-support/kernel/jobs/job.h"

/* Leaves the field length pinned, or returns false with the step aborted. */
bool load_program(Job *job, word name, bool system_only);

#endif
