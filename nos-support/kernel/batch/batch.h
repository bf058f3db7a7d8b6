/* Batch jobs, from the input queue through a control point to the output queue. */
#ifndef NOS_KERNEL_BATCH_BATCH_H
#define NOS_KERNEL_BATCH_BATCH_H

#include "nos-support/kernel/jobs/job.h"

void batch_task(int control_point);

/* Queues a copy of `deck`, to start under the job's user. Returns a FILE_ code. */
int batch_submit(const Job *job, const File *deck, word *id);

#endif
