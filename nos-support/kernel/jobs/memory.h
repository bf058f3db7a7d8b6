/* Central memory for jobs. A field length stays where it is while it is pinned. Otherwise it may be
 * rolled out to make room, and come back at another address, so a pointer into it is good only
 * until the next call that unpins: memory_resize, memory_wait, or anything that writes to a
 * terminal. */
#ifndef NOS_KERNEL_JOBS_MEMORY_H
#define NOS_KERNEL_JOBS_MEMORY_H

#include "nos-support/kernel/jobs/job.h"

/* Words kept after each field length, so that a record can be loaded in whole PRUs. */
enum { FIELD_SLACK = PRU_WORDS };

/* The same with terminals as without, so that what runs on one machine runs on all. Jobs rely on
 * it, so it may rise but never fall. */
enum { LARGEST_FIELD_LENGTH = 0273600 };

/* The jobs get all that lies above this. */
void memory_begin(const void *tables_end);

int maximum_field_length(void);
int free_memory(void);

/* Replaces the job's field length by a new one, pinned and not cleared. */
void memory_take(Job *job, int length);
void memory_release(Job *job);

/* Changes a pinned field length, clearing what is added. It stays as it was if the job would have
 * to be rolled out and cannot be. */
void memory_resize(Job *job, int length);

/* Pinning may have to wait for the job to be rolled in. */
void memory_pin(Job *job);
void memory_unpin(Job *job);

/* Whether some job is waiting for room. */
bool memory_is_wanted(void);

/* Waits for what may take long, as the first choice for rollout. */
void memory_wait(Job *job, Queue *queue);

#endif
