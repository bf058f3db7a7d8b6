/* Permanent files. A local file got from the user pack shares its chain until it is written, and
 * storing one always makes a new chain, so a file is never changed in place. */
#ifndef NOS_KERNEL_FILES_PERMANENT_H
#define NOS_KERNEL_FILES_PERMANENT_H

#include "nos-support/kernel/jobs/job.h"

/* In Entry.name: the file is for GET and for ATTACH alike, whatever DIRECT_ACCESS says. */
enum { EITHER_ACCESS = 020000 };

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
    bool either_kind; /* takes direct access files too, and stores files as EITHER_ACCESS */
} Access;

/* Carries out one of the functions PFM_SAVE to PFM_EXTEND, but not PFM_CATLIST, and returns a FILE_
 * code. It takes the catalogue's lock. */
int permanent_request(const Access *access, int function);

/* The permanent file of which PFM_FETCH or PFM_CATALOG left this local file a copy, or 0. */
word permanent_source(Job *job, word local_name);

#endif
