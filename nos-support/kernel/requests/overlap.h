/* Disk transfers that go on while the program computes (docs/reference/system-calls.md). Tasks of
 * their own move the data, a piece at a time. The job's task completes each request, just before
 * its program runs again. Those that wait here do so in the job's task, with its memory pinned. */
#ifndef NOS_KERNEL_REQUESTS_OVERLAP_H
#define NOS_KERNEL_REQUESTS_OVERLAP_H

#include "nos-support/kernel/requests/operation.h"

/* Two of these run, so that one has the disk while the other prepares. */
void overlap_task(int unused);

/* Takes over an operation that has begun. Returns false if the caller must do it after all. */
bool overlap_start(const Operation *operation);

/* Completes the job's requests whose data has moved, which may abort the step. */
void overlap_settle(Job *job);

/* Waits until one of the job's transfers has advanced since the last call, if it has any. */
void overlap_await_progress(Job *job);

/* Waits for the file's transfer, or with NULL for all the job's, and completes it. */
void overlap_finish(Job *job, const LocalFile *local);

#endif
