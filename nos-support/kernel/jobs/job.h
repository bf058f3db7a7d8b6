/* A job at a control point: a batch job or a terminal session. */
#ifndef NOS_KERNEL_JOBS_JOB_H
#define NOS_KERNEL_JOBS_JOB_H

#include "nos-support/kernel/base/limits.h"
#include "nos-support/kernel/base/message.h"
#include "nos-support/kernel/monitor/task.h"
#include "nos-support/kernel/storage/file.h"
#include "nos-support/lib/name.h"

enum { BATCH_POINTS = 4, TERMINAL_LINES = 8, CONTROL_POINTS = BATCH_POINTS + TERMINAL_LINES };
enum { PROCEDURE_DEPTH = 10, NO_TIME_LIMIT = 077777 };

typedef struct LocalFile LocalFile;
typedef struct Terminal Terminal;

typedef enum StepState { STEP_RUNNING, STEP_ENDED, STEP_ABORTED } StepState;

/* From the terminal or the operator, in rising order of force. */
typedef enum Order { ORDER_NONE, ORDER_INTERRUPT, ORDER_DROP, ORDER_KILL } Order;

/* The job's field length; see memory.h. */
typedef struct Field {
    word *base; /* NULL when there is none, or it is rolled out */
    int length;
    bool pinned;
    int holds; /* overlapped transfers that are moving its data, and so pin it too */
    bool rolled;
    bool dormant; /* waiting for its terminal */
    int since;    /* when it last came into memory */
    File rollout;
} Field;

/* A source of statements: the deck's first record, or a procedure. */
typedef struct Level {
    LocalFile *procedure;
    int position; /* in words from the start of the file */
} Level;

typedef struct Control {
    File record;
    Level levels[PROCEDURE_DEPTH + 1];
    int depth;
    int farthest; /* position that has been reached in the deck's record */
    bool has_next;
    Message next; /* from TCS_EXECUTE */
} Control;

typedef struct Job {
    bool active;
    word id;
    int origin;
    word attributes[JOB_ATTRIBUTES];
    Terminal *terminal;      /* NULL in batch */
    Queue awaiting_terminal; /* woken by news of its line, and by an order */
    LocalFile *files;
    Field field;
    Control control;

    Message statement; /* of the current step */
    word program;      /* the last one called */
    StepState step;
    int step_start_ms; /* of task.cpu_ms */
    int job_start_ms;
    int exit_mode;
    int error_exit; /* where the program wants to go on after an error, or 0 */
    bool failed;    /* a step has aborted outside NOEXIT */
    Order order;
    int steps;     /* since a terminal's command, or the deck's farthest statement, began */
    word family;   /* the id of the deck or session that it stems from */
    int offspring; /* jobs that the family has submitted */

    /* Why storage has just failed it, for the next message to explain. */
    Limit limit_met;
    int damaged_chain; /* a permanent file's first track, or 0 */
    int damaged_pru;

    int transfers; /* overlapped, and not yet completed; see requests/overlap.h */
    bool transfer_advanced;
    Queue awaiting_transfer;
    word package[PACKAGE_WORDS];

    File dayfile;
    Writer dayfile_writer;
    bool dayfile_full;
    int cause_count; /* messages of the step; see files/dayfile.h */

    Task task;
} Job;

/* The control points lie just past the executive. Those for terminals are there only if there is a
 * multiplexer; otherwise their memory goes to the jobs. */
extern Job jobs[] __asm__("DATAEND");
extern Job *jobs_end;

extern bool shutting_down;

/* An id for the operator's log, such as B12. */
word job_id(char letter, int number);

/* The job that the running task works for, or NULL. */
static inline Job *this_job(void) {
    return this_task()->client;
}

void job_order(Job *job, Order order);

#endif
