/* Each job's dayfile. Its lines also go to the console. */
#ifndef NOS_KERNEL_FILES_DAYFILE_H
#define NOS_KERNEL_FILES_DAYFILE_H

#include "nos-support/kernel/jobs/job.h"

void dayfile_begin(Job *job);

/* Only records the line. */
void dayfile_line(Job *job, const Message *message);

/* Also keeps it as a possible cause of an abort, and shows it on the job's terminal. */
void dayfile_message(Job *job, const Message *message);

/* Gives the operator the last few messages of a batch job's step. */
void dayfile_log_causes(const Job *job);

/* Puts a message in the dayfile and aborts the step. */
void fail_step(Job *job, const char *format, ...);

/* If the job has met a limit or a damaged file, says so and returns true. fail_step does this. */
bool explain_failure(Job *job);

/* Ends a batch job, or a terminal's command, with the limit's message. */
void end_at_limit(Job *job, Limit limit);

/* Writes the dayfile so far as one record. Returns 0 or a CIO_ERROR_. */
int dayfile_copy(Job *job, File *to);

#endif
