/* Tapes are staged: one is copied whole to or from a disk file, so that a single drive serves. */
#ifndef NOS_KERNEL_REQUESTS_TAPE_H
#define NOS_KERNEL_REQUESTS_TAPE_H

#include "nos-support/kernel/jobs/job.h"

/* Makes `name` a file that holds one file of the tape, or that will be written to it. `sequence`
 * counts the tape's files from 1, and is 0 if the user named none. Returns a FILE_ code. */
int tape_request(Job *job, word name, word vsn, int sequence, bool write);

#endif
