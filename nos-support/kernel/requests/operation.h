/* One CIO request in progress: its transfers with the disk, and its completion. Only
 * operation_complete aborts the step, so another task than the job's may do the transfers. */
#ifndef NOS_KERNEL_REQUESTS_OPERATION_H
#define NOS_KERNEL_REQUESTS_OPERATION_H

#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/requests/fet.h"

typedef struct Operation {
    Fet fet;
    LocalFile *local;
    int code;
    bool by_files; /* level 17 */
    int count;
    bool asks_overlap;
    bool overlaps; /* overlap.c has taken it over */
    bool writes;
    Mark end;   /* that a write is to add */
    bool moved; /* a read has delivered some words */
    Mark mark;  /* that a read or skip met */
    int error;
} Operation;

/* Positions the file for a read or write. Returns false, with the error set, if none may follow. */
bool operation_begin(Operation *operation);

/* Moves up to `most` PRUs of a record, by the pointers last taken from the FET. Stores IN after a
 * read, and OUT after a write. Returns whether a mark or an error has ended the operation. */
bool operation_move(Operation *operation, int most);

/* Stores the status in the FET, and aborts the step for an error that the program does not take. */
void operation_complete(const Operation *operation);

#endif
