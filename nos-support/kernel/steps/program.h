/* Finds the program that the job's statement names, and makes it ready to run. */
#ifndef NOS_KERNEL_STEPS_PROGRAM_H
#define NOS_KERNEL_STEPS_PROGRAM_H

#include "nos-support/kernel/jobs/job.h"

typedef enum Preparation {
    PROGRAM_READY,   /* its field length is pinned */
    PROGRAM_UNKNOWN, /* nothing has that name */
    PROGRAM_FAILED   /* the step is aborted */
} Preparation;

Preparation program_prepare(Job *job, word name, bool system_only);

#endif
