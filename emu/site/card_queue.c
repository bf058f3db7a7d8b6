#include "emu/site/card_queue.h"

#include "devices/media/charset.h"

#include <stdlib.h>

struct Batch {
    Batch *next;
    FILE *spool;
    int waiting, running; /* jobs */
    bool in_turn;
    bool is_command;
    FILE *tape;
    JobWatcher watcher;
};

struct FedJob {
    FedJob *next;
    long number;
    Batch *batch;
};

/* On the operator's reader, a deck that starts with a slash is a console command. */
static bool starts_with_slash(FILE *spool) {
    Card card;
    bool slash = deck_read_card(spool, &card) &&
                 card.columns[0] == display_to_punches[ascii_to_display('/')];
    rewind(spool);
    return slash;
}

void card_queue_add(CardQueue *queue, FILE *spool, int jobs, bool in_turn, FILE *tape,
                    const JobWatcher *watcher) {
    if (jobs == 0) {
        fclose(spool);
        return;
    }
    rewind(spool);
    Batch **end = &queue->batches;
    while (*end) {
        end = &(*end)->next;
    }
    *end = allocate_zeroed(sizeof **end);
    **end = (Batch){NULL,    spool,
                    jobs,    0,
                    in_turn, queue->one_at_a_time && starts_with_slash(spool),
                    tape,    watcher ? *watcher : (JobWatcher){0}};
}

static void remove_batch(CardQueue *queue, Batch *batch) {
    Batch **link = &queue->batches;
    while (*link != batch) {
        link = &(*link)->next;
    }
    *link = batch->next;
    queue->feeding = queue->feeding == batch ? NULL : queue->feeding;
    fclose(batch->spool);
    free(batch);
}

void card_queue_clear(CardQueue *queue) {
    while (queue->fed) {
        card_queue_end_job(queue, queue->fed->number);
    }
    while (queue->batches) {
        remove_batch(queue, queue->batches);
    }
}

/* A command passes the operator's jobs, as it may be the one that makes room for them. */
static bool must_wait(const CardQueue *queue, const Batch *batch) {
    return batch->waiting == 0 || (batch->in_turn && batch->running > 0) ||
           (queue->one_at_a_time && queue->fed && !batch->is_command);
}

static Batch *start_next_job(CardQueue *queue) {
    Batch *batch = queue->batches;
    while (batch && must_wait(queue, batch)) {
        batch = batch->next;
    }
    if (batch) {
        batch->waiting--;
        batch->running++;
        FedJob *job = allocate_zeroed(sizeof *job);
        *job = (FedJob){queue->fed, ++queue->started, batch};
        queue->fed = job;
    }
    return batch;
}

bool card_queue_next_card(void *context, Card *card) {
    CardQueue *queue = context;
    Batch *batch = queue->feeding ? queue->feeding : start_next_job(queue);
    if (!batch) {
        return false;
    }
    if (!deck_read_card(batch->spool, card)) {
        *card = (Card){{CARD_EOI}}; /* even a spool that cannot be read must end its jobs */
    }
    queue->feeding = card->columns[0] == CARD_EOI ? NULL : batch;
    return true;
}

static const Batch *batch_of(const CardQueue *queue, long job) {
    const FedJob *fed = queue->fed;
    while (fed && fed->number != job) {
        fed = fed->next;
    }
    return fed ? fed->batch : NULL;
}

const JobWatcher *card_queue_watcher(const CardQueue *queue, long job) {
    const Batch *batch = batch_of(queue, job);
    return batch ? &batch->watcher : NULL;
}

FILE *card_queue_tape(const CardQueue *queue, long job) {
    const Batch *batch = batch_of(queue, job);
    return batch ? batch->tape : NULL;
}

void card_queue_end_job(CardQueue *queue, long job) {
    FedJob **link = &queue->fed;
    while (*link && (*link)->number != job) {
        link = &(*link)->next;
    }
    FedJob *fed = *link;
    if (!fed) {
        return;
    }
    *link = fed->next;
    if (--fed->batch->running == 0 && fed->batch->waiting == 0) {
        remove_batch(queue, fed->batch);
    }
    free(fed);
}
