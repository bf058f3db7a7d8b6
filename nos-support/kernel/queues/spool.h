/* The input and output queues, which hold batch jobs while they are not at a control point. */
#ifndef NOS_KERNEL_QUEUES_SPOOL_H
#define NOS_KERNEL_QUEUES_SPOOL_H

#include "nos-support/kernel/jobs/job.h"

typedef struct Spooled Spooled;
struct Spooled {
    Spooled *next;
    word id;
    word family; /* and its count of submitted jobs, as in Job */
    int offspring;
    word name;
    word user; /* that it starts under */
    int origin;
    bool failed;
    const char *damage; /* why the deck could not be stored whole, or NULL */
    File file;          /* the deck, and later the output */
    File dayfile;
};

typedef struct SpoolQueue {
    Spooled *first;
    int count;
    word last_family; /* to be taken from it */
    Queue waiting;
} SpoolQueue;

extern SpoolQueue input_queue;
extern SpoolQueue output_queue;

/* Woken when a batch job has left the system. */
extern Queue spool_freed;

/* NULL if there are too many jobs of its kind. A deck from a reader is its own family. */
Spooled *spool_new(word id, int origin, word family);
void spool_free(Spooled *spooled);

/* The batch jobs anywhere between reader and printer. */
int spooled_jobs(void);

/* Logs IDLE if there are none. */
void report_if_idle(void);

void spool_put(SpoolQueue *queue, Spooled *spooled);
Spooled *spool_take(SpoolQueue *queue);

/* Queues a copy of `deck`, to start under the job's user. Returns a FILE_ code. */
int spool_submit(Job *job, const File *deck, word *id);

/* Queues a copy for the printer, as a printout of its own with no dayfile. */
int spool_print(Job *job, const File *file, word *id);

#endif
