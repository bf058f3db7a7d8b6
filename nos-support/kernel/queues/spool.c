#include "nos-support/kernel/queues/spool.h"

#include "nos-support/kernel/storage/accounts.h"

/* The table's entries are shared out, so that no source of jobs can shut out another. A family is
 * a deck or a session, with all the jobs that stem from it. */
enum { FROM_READERS = 8, FOR_A_FAMILY = 40, FOR_OTHER_FAMILIES = 6, FOR_THE_OPERATOR = 2 };
enum { MOST_JOBS = FROM_READERS + FOR_A_FAMILY + FOR_OTHER_FAMILIES + FOR_THE_OPERATOR };

SpoolQueue input_queue;
SpoolQueue output_queue;
Queue spool_freed;

static Spooled entries[MOST_JOBS];
static int entries_used;

static bool is_submitted(const Spooled *spooled) {
    return spooled->family != spooled->id;
}

static bool has_room(word family, bool submitted, int origin) {
    int alike = 0;
    int relatives = 0;
    for (const Spooled *other = entries; other < entries + MOST_JOBS; other++) {
        alike += other->id != 0 && is_submitted(other) == submitted && other->origin == origin;
        relatives += other->id != 0 && other->family == family;
    }
    if (origin == ORIGIN_SYSTEM) {
        return alike < FOR_THE_OPERATOR;
    }
    if (!submitted) {
        return alike < FROM_READERS;
    }
    return alike < FOR_A_FAMILY + (relatives <= 1 ? FOR_OTHER_FAMILIES : 0);
}

Spooled *spool_new(word id, int origin, word family) {
    if (!has_room(family, family != id, origin)) {
        return NULL;
    }
    Spooled *spooled = entries;
    while (spooled->id != 0) {
        spooled++;
    }
    entries_used++;
    *spooled = (Spooled){.id = id, .family = family, .user = DEFAULT_USER, .origin = origin};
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

/* One control point is left for other families. */
static bool may_start(const Spooled *spooled) {
    int running = 0;
    for (const Job *job = jobs; job < jobs + BATCH_POINTS; job++) {
        running += job->active && job->family == spooled->family;
    }
    return running < BATCH_POINTS - 1;
}

/* The link to the entry whose turn it is, which is null if there is none. A family that has just
 * had a turn lets another go first. */
static Spooled **next_turn(SpoolQueue *queue) {
    Spooled **fallback = NULL;
    Spooled **link = &queue->first;
    for (; *link; link = &(*link)->next) {
        if (queue == &input_queue && !may_start(*link)) {
            continue;
        }
        if ((*link)->family != queue->last_family) {
            return link;
        }
        fallback = fallback ? fallback : link;
    }
    return fallback ? fallback : link;
}

Spooled *spool_take(SpoolQueue *queue) {
    Spooled **link = next_turn(queue);
    while (!*link) {
        wait_on(&queue->waiting);
        link = next_turn(queue);
    }
    Spooled *spooled = *link;
    *link = spooled->next;
    queue->count--;
    queue->last_family = spooled->family;
    return spooled;
}

/* Every member of the family keeps the count, so it lasts as long as any of them. */
static void count_offspring(word family) {
    for (Spooled *spooled = entries; spooled < entries + MOST_JOBS; spooled++) {
        spooled->offspring += spooled->family == family;
    }
    for (Job *job = jobs; job < jobs_end; job++) {
        job->offspring += job->family == family;
    }
}

static int queue_copy(SpoolQueue *queue, Job *job, const File *file, word *id) {
    static int submitted;
    File source = *file;
    if (exceeds(job->offspring + 1, LIMIT_SUBMITS)) {
        job->limit_met = LIMIT_SUBMITS;
        return FILE_NOT_ALLOWED;
    }
    Spooled *spooled = spool_new(NAME("Q"), ORIGIN_BATCH, job->family);
    if (!spooled) {
        return FILE_BUSY;
    }
    spooled->offspring = job->offspring;
    count_offspring(job->family);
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

int spool_submit(Job *job, const File *deck, word *id) {
    return queue_copy(&input_queue, job, deck, id);
}

int spool_print(Job *job, const File *file, word *id) {
    return queue_copy(&output_queue, job, file, id);
}
