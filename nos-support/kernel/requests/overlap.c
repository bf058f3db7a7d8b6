#include "nos-support/kernel/requests/overlap.h"

#include "nos-support/kernel/jobs/memory.h"

enum { MOST_TRANSFERS = 12, MOST_FOR_A_JOB = 6, SMALL_PIECE = 32 };

typedef enum State { FREE, WAITING, MOVING, MOVED, BAD_POINTERS } State;

typedef struct Transfer {
    State state;
    int turn; /* the lowest of those WAITING goes next */
    Operation operation;
} Transfer;

static Transfer transfers[MOST_TRANSFERS];
static Transfer *never_used = transfers; /* searches end here */
static int turns;
static Queue movers;

static void queue_piece(Transfer *transfer) {
    transfer->state = WAITING;
    transfer->turn = turns++;
}

bool overlap_start(const Operation *operation) {
    Job *job = operation->fet.job;
    Transfer *transfer = transfers;
    while (transfer < never_used && transfer->state != FREE) {
        transfer++;
    }
    if (transfer == transfers + MOST_TRANSFERS || job->transfers == MOST_FOR_A_JOB ||
        memory_is_wanted()) {
        return false;
    }
    if (transfer == never_used) {
        never_used++;
    }
    transfer->operation = *operation;
    fet_words(&operation->fet)[FET_STATUS] &= word_not(1);
    job->transfers++;
    job->field.holds++;
    queue_piece(transfer);
    wake_first(&movers);
    return true;
}

static Transfer *next_waiting(void) {
    Transfer *next = NULL;
    for (Transfer *transfer = transfers; transfer < never_used; transfer++) {
        if (transfer->state == WAITING && (!next || transfer->turn < next->turn)) {
            next = transfer;
        }
    }
    return next;
}

static int words_to_move(const Operation *operation) {
    const Fet *fet = &operation->fet;
    return operation->writes ? fet->limit - fet->first - 1 - fet_room(fet) : fet_room(fet);
}

/* Small pieces would cost more than they save, and a job that is never done with its buffers could
 * never be rolled out. */
static bool is_worth_going_on(const Operation *operation) {
    int words = words_to_move(operation);
    return words >= PRU_WORDS && words >= (operation->fet.limit - operation->fet.first) / 4 &&
           !memory_is_wanted();
}

/* In PRUs. A piece should leave the program half of its buffer to work in. */
static int piece_for(const Fet *fet) {
    return fet->limit - fet->first > 2 * TRANSFER_SECTORS * PRU_WORDS ? TRANSFER_SECTORS
                                                                      : SMALL_PIECE;
}

/* Returns the transfer's next state. */
static State move_piece(Operation *operation) {
    if (!fet_take_pointers(&operation->fet)) {
        return BAD_POINTERS;
    }
    int piece = piece_for(&operation->fet);
    bool more_than_a_piece = words_to_move(operation) >> 6 > piece;
    if (operation_move(operation, piece)) {
        return MOVED;
    }
    if (!fet_take_pointers(&operation->fet)) {
        return BAD_POINTERS;
    }
    return more_than_a_piece || is_worth_going_on(operation) ? WAITING : MOVED;
}

void overlap_task(int unused) {
    (void)unused;
    for (;;) {
        Transfer *transfer = next_waiting();
        if (!transfer) {
            wait_on(&movers);
            continue;
        }
        Job *job = transfer->operation.fet.job;
        this_task()->client = job;
        transfer->state = MOVING;
        transfer->state = move_piece(&transfer->operation);
        if (transfer->state == WAITING) {
            queue_piece(transfer);
        } else {
            job->field.holds--;
        }
        job->transfer_advanced = true;
        wake_all(&job->awaiting_transfer);
    }
}

void overlap_settle(Job *job) {
    for (Transfer *transfer = transfers; job->transfers > job->field.holds; transfer++) {
        if (transfer == never_used) {
            transfer = transfers; /* another has finished while a message was written */
        }
        if (transfer->state >= MOVED && transfer->operation.fet.job == job) {
            if (transfer->state == BAD_POINTERS) {
                fet_refuse_buffer(&transfer->operation.fet);
            }
            operation_complete(&transfer->operation);
            transfer->state = FREE;
            job->transfers--;
        }
    }
}

void overlap_await_progress(Job *job) {
    if (!job->transfer_advanced && job->field.holds > 0) {
        wait_on(&job->awaiting_transfer);
    }
    job->transfer_advanced = false;
    overlap_settle(job);
}

static bool has_transfer(const Job *job, const LocalFile *local) {
    if (!local || job->transfers == 0) {
        return job->transfers > 0;
    }
    for (const Transfer *transfer = transfers; transfer < never_used; transfer++) {
        if (transfer->state != FREE && transfer->operation.local == local) {
            return true;
        }
    }
    return false;
}

void overlap_finish(Job *job, const LocalFile *local) {
    while (has_transfer(job, local)) {
        overlap_await_progress(job);
    }
}
