/* Each job's dayfile. Its lines also go to the console. */
#ifndef NOS_KERNEL_FILES_DAYFILE_H
#define NOS_KERNEL_FILES_DAYFILE_H

#include "nos-support/kernel/jobs/job.h"

void dayfile_begin(Job *job);

/* Only records the line. */
void dayfile_line(Job *job, const Message *message);

/* Also keeps it as a possible cause of an abort, and shows it on the job's terminal. */
void dayfile_message(Job *job, const Message *message);

/* Puts a message in the dayfile and aborts the step. */
void fail_step(Job *job, const char *format, ...);

/* Writes the dayfile so far as one record. Returns 0 or a CIO_ERROR_. */
int dayfile_copy(Job *job, File *to);

#endif
