/* Where the result of an ADD, a CHANGE or a loaded deck goes in the new master. */
#ifndef NOS_UPDTX_TARGET_H
#define NOS_UPDTX_TARGET_H

#include "nos-support/programs/updtx/control.h"

typedef struct Target {
    Sink sink;
    DataSet *dataset;
    char name[MEMBER_NAME_SIZE];
    int version; /* NO_NUMBER outside a chain */
} Target;

/* Checks the statement's name and version, and opens the sink unless that fails. */
void open_target(Target *target, const Control *control, bool loading);

/* Stores the cards unless the command has failed, and lists the outcome. */
void close_target(Target *target, MemberInfo *info);

#endif
