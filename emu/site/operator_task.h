/* One job that the operator runs for the host: making an account, or moving a file by tape. */
#ifndef EMU_SITE_OPERATOR_TASK_H
#define EMU_SITE_OPERATOR_TASK_H

#include "emu/site/site.h"

typedef enum TaskKind { TASK_NONE, TASK_USER, TASK_PUT, TASK_GET } TaskKind;

/* Holds no pointers, so that `submit` can send it to a machine that is up. */
typedef struct OperatorTask {
    TaskKind kind;
    /* With no user the job is USERNUM's, whatever its password has been changed to. */
    char user[NAME_LENGTH + 1], password[NAME_LENGTH + 1];
    char file[LONG_NAME_LENGTH + 1]; /* empty for TASK_USER */
    bool is_dumped;                  /* the tape to put is a dump with a file of that name */
} OperatorTask;

/* The tape holds the file to put, or takes the file to get. False if the task is not well
 * formed. */
bool operator_task_queue(Site *site, const OperatorTask *task, FILE *tape,
                         const JobWatcher *watcher, Problem *problem);

#endif
