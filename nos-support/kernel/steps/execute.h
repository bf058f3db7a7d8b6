/* Runs a loaded program to its end, serving its requests and catching its errors. */
#ifndef NOS_KERNEL_STEPS_EXECUTE_H
#define NOS_KERNEL_STEPS_EXECUTE_H

#include "nos-support/kernel/jobs/job.h"

/* Returns the kind of error if the step aborted. The memory is left unpinned, for DMP. */
int execute_program(Job *job);

#endif
