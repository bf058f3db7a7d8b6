/* Sends a job's local files to the printer or the input queue, at once or when the job ends. */
#ifndef NOS_KERNEL_QUEUES_ROUTE_H
#define NOS_KERNEL_QUEUES_ROUTE_H

#include "nos-support/kernel/files/local.h"

/* `route` is as for LFM_ROUTE. Returns a FILE_ code. A file that has gone is no longer local, and
 * *id is then its name in the queue; otherwise that is 0. */
int route_file(Job *job, LocalFile *local, int route, word *id);

/* Fails the step if a file cannot go. */
void route_deferred_files(Job *job);

#endif
