#include "nos-support/kernel/queues/spool.h"

#include "nos-support/kernel/storage/accounts.h"

enum { MOST_JOBS = 40, MOST_FROM_READERS = 16 };

SpoolQueue input_queue;
SpoolQueue output_queue;
Queue spool_freed;

static Spooled entries[MOST_JOBS];
static int entries_used;

Spooled *spool_new(word id, int origin, bool from_reader) {
    if (entries_used >= (from_reader ? MOST_FROM_READERS : MOST_JOBS)) {
        return NULL;
    }
    Spooled *spooled = entries;
    while (spooled->id != 0) {
        spooled++;
    }
    entries_used++;
    *spooled = (Spooled){.id = id, .user = DEFAULT_USER, .origin = origin};
    file_create(&spooled->file, false);
    file_create(&spooled->dayfile, true);
    return spooled;
}

void spool_free(Spooled *spooled) {
    file_empty(&spooled->file);
    file_empty(&spooled->dayfile);
    spooled->id = 0;
    entries_used--;
    wake_all(&spool_freed);
}

int spooled_jobs(void) {
    return entries_used;
}

void report_if_idle(void) {
    if (entries_used == 0) {
        log_line("IDLE");
    }
}

void spool_put(SpoolQueue *queue, Spooled *spooled) {
    Spooled **link = &queue->first;
    while (*link) {
        link = &(*link)->next;
    }
    spooled->next = NULL;
    *link = spooled;
    queue->count++;
    wake_all(&queue->waiting);
}

Spooled *spool_take(SpoolQueue *queue) {
    while (!queue->first) {
        wait_on(&queue->waiting);
    }
    Spooled *spooled = queue->first;
    queue->first = spooled->next;
    queue->count--;
    return spooled;
}

static int queue_copy(SpoolQueue *queue, const Job *job, const File *file, word *id) {
    static int submitted;
    File source = *file;
    Spooled *spooled = spool_new(NAME("Q"), ORIGIN_BATCH, false);
    if (!spooled) {
        return FILE_BUSY;
    }
    file_set_position(&source, 0);
    int error = file_copy(&source, &spooled->file, ALL_PRUS);
    if (error) {
        spool_free(spooled);
        return file_error_of(error);
    }
    spooled->id = job_id('Q', ++submitted);
    spooled->user = job->attributes[JOB_USER];
    spooled->name = job->attributes[JOB_NAME];
    *id = spooled->id;
    spool_put(queue, spooled);
    return FILE_OK;
}

int spool_submit(const Job *job, const File *deck, word *id) {
    return queue_copy(&input_queue, job, deck, id);
}

int spool_print(const Job *job, const File *file, word *id) {
    return queue_copy(&output_queue, job, file, id);
}
