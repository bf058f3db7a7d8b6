/* The decks that wait at one card reader, and who wants to hear of each. Jobs are numbered from 1
 * in the order fed, which is how the system's log counts them. */
#ifndef EMU_SITE_CARD_QUEUE_H
#define EMU_SITE_CARD_QUEUE_H

#include "devices/media/deck.h"
#include "emu/site/site.h"

typedef struct Batch Batch;
typedef struct FedJob FedJob;

/* Start from {0}. */
typedef struct CardQueue {
    bool one_at_a_time;
    Batch *batches; /* those with a job that has not ended, oldest first */
    Batch *feeding; /* the one whose job is partly fed, or NULL */
    FedJob *fed;    /* jobs that have started and not ended */
    long started;
} CardQueue;

/* The queue closes the spool. The tape, which may be NULL, is only remembered for the jobs. */
void card_queue_add(CardQueue *queue, FILE *spool, int jobs, bool in_turn, FILE *tape,
                    const JobWatcher *watcher);
void card_queue_clear(CardQueue *queue);

/* A CardTray whose context is the queue. */
bool card_queue_next_card(void *context, Card *card);

/* The watcher or tape of a job that has started and not ended, or NULL. */
FILE *card_queue_tape(const CardQueue *queue, long job);
const JobWatcher *card_queue_watcher(const CardQueue *queue, long job);
void card_queue_end_job(CardQueue *queue, long job);

#endif
