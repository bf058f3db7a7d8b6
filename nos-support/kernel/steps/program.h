/* Finds the program that the job's statement names, and makes it ready to run. */
#ifndef NOS_KERNEL_STEPS_PROGRAM_H
#define NOS_KERNEL_STEPS_PROGRAM_H

#include "nos-support/kernel/jobs/job.h"

/* Leaves the field length pinned, or returns false with the step aborted. */
bool program_prepare(Job *job, word name, bool system_only);

#endif
