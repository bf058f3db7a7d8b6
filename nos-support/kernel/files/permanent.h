/* Permanent files. A local file got from the user pack shares its chain until it is written, and
 * storing one always makes a new chain, so a file is never changed in place. */
#ifndef NOS_KERNEL_FILES_PERMANENT_H
#define NOS_KERNEL_FILES_PERMANENT_H

#include "nos-support/kernel/jobs/job.h"

/* The arguments of a PFM request. */
typedef struct Access {
    Job *job;
    word local_name;
    word name;
    word user;     /* as given, or zero */
    word owner;    /* that user, or else the job's */
    word password; /* zero if none */
    word new_name;
    int category;
    int mode;
} Access;

/* Carries out one of the functions PFM_SAVE to PFM_CHANGE, but not PFM_CATLIST, and returns a FILE_
 * code. It takes the catalogue's lock. */
int permanent_request(const Access *access, int function);

#endif
