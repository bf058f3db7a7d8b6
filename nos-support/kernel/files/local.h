/* The files that jobs know by name. */
#ifndef NOS_KERNEL_FILES_LOCAL_H
#define NOS_KERNEL_FILES_LOCAL_H

#include "nos-support/kernel/jobs/job.h"

enum { LOCAL_FILES = 250 };

/* Flags beside the FILE_ flags of requests.h. */
enum {
    FILE_WRITTEN = 01000,     /* since it was attached or requested */
    FILE_APPEND_ONLY = 02000, /* as attached */
    FILE_READ_ONLY = 04000,   /* locked, and cannot be unlocked */
    FILE_CATALOGUED = 010000, /* a copy of permanent file `home`, made by a NOS/BE statement */
    FILE_ROUTE_UNIT = 020000, /* times where it will be sent when the job ends, or 0 */
    FILE_ROUTE = 3 * FILE_ROUTE_UNIT
};

struct LocalFile {
    word name; /* zero in a free entry */
    LocalFile *next;
    word flags;
    word home;  /* a direct access file's permanent name, or a tape's VSN */
    word owner; /* of a direct access file */
    /* Sends a direct access file or tape home after it was written, or fails the step. */
    void (*write_back)(Job *job, LocalFile *local);
    File file;
};

extern LocalFile local_files[LOCAL_FILES];

/* NULL if the job has no such file. SYSTEM, and a terminal's INPUT and OUTPUT, always exist. */
LocalFile *local_find(Job *job, word name);

/* Makes an empty file if need be. These return NULL, with the step aborted, if the table is full.
 */
LocalFile *local_open(Job *job, word name);
LocalFile *local_replace(Job *job, word name);

/* Sends a direct access file or tape home, if it was written, and removes it. */
void local_return(Job *job, LocalFile *local);

/* The two halves of that, for a file that outlives its name. */
void local_detach(Job *job, LocalFile *local);
void local_free(LocalFile *local);

/* The catalogue's ChainKeeper. */
bool local_keep_chains(void);

#endif
