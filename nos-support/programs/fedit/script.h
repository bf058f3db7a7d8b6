/* Commands kept in memory: a procedure definition or a LOOP sequence. */
#ifndef NOS_FEDIT_SCRIPT_H
#define NOS_FEDIT_SCRIPT_H

#include "nos-support/programs/fedit/line.h"

typedef struct Script {
    int users; /* a procedure may close the file that it came from */
    int count, room;
    word **records;
} Script;

/* These return NULL or false after a diagnostic, when memory runs out. */
void *allocate_or_fail(int size);
Script *script_create(void);
bool script_add(Script *script, const Line *line);

/* Frees it when its last user is done. Takes NULL too. */
void script_release(Script *script);

#endif
