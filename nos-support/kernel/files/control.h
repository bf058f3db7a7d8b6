/* Where a job's statements come from: the deck's first record, and a stack of procedures. */
#ifndef NOS_KERNEL_FILES_CONTROL_H
#define NOS_KERNEL_FILES_CONTROL_H

#include "nos-support/kernel/jobs/job.h"

void control_begin(Job *job);
void control_end(Job *job);

/* Gets the innermost source's next statement that is not blank. Returns false, with an empty
 * statement, at its end. */
bool control_read(Job *job, Message *statement, bool advance);

/* Where the next statement starts in the innermost source, in words; 0 is the first. */
int control_position(const Job *job);
void control_set_position(Job *job, int position);

/* Makes a local file the innermost source, or aborts the step. */
void control_push(Job *job, word name);

/* Returns false if no procedure is running. */
bool control_pop(Job *job);

#endif
