#include "nos-support/kernel/jobs/memory.h"

#include "nos-support/lib/text.h"

enum {
    RESIDENCE_MS = 2000, /* a working job keeps its memory this long before others may have it */
    BRIEF_RESIDENCE_MS = 100, /* a batch job, while a terminal waits */
    GROWING_ROOM = 010000
};

/* Held while looking for room, so that a large job is not starved by small ones. */
static Lock memory_lock;
static int terminals_waiting;

static int first_address;

void memory_begin(const void *tables_end) {
    first_address = ((int)(word)tables_end | (PRU_WORDS - 1)) + 1;
}

int maximum_field_length(void) {
    int room = MEMORY_END - first_address - FIELD_SLACK;
    return room < LARGEST_FIELD_LENGTH ? room : LARGEST_FIELD_LENGTH;
}

static int start_of(const Field *field) {
    return (int)(word)field->base;
}

/* How many words from `address` belong to no other job than `except`. */
static int gap_at(int address, const Job *except) {
    int end = MEMORY_END;
    for (const Job *job = jobs; job < jobs_end; job++) {
        int start = start_of(&job->field);
        if (job != except && start >= address && start < end) {
            end = start;
        }
    }
    return end - address;
}

int free_memory(void) {
    int words = MEMORY_END - first_address;
    for (const Job *job = jobs; job < jobs_end; job++) {
        words -= job->field.base ? job->field.length + FIELD_SLACK : 0;
    }
    return words;
}

/* A place in the largest gap, or NULL. The job below is left some room to grow. */
static word *find_room(int length) {
    int best = first_address;
    int best_gap = gap_at(best, NULL);
    for (const Job *job = jobs; job < jobs_end; job++) {
        int after = start_of(&job->field) + job->field.length + FIELD_SLACK;
        if (job->field.base && gap_at(after, NULL) > best_gap) {
            best = after;
            best_gap = gap_at(after, NULL);
        }
    }
    int spare = best_gap - length - FIELD_SLACK;
    if (spare < 0) {
        return NULL;
    }
    if (best != first_address && spare > 2 * GROWING_ROOM) {
        best += GROWING_ROOM;
    }
    return (word *)&low_core[best];
}

static bool roll_out(Field *field) {
    field->rolled = true; /* at once, so that its job waits for the lock */
    file_create(&field->rollout, true);
    if (file_write_words(&field->rollout, field->base, field->length, MARK_NONE) != 0) {
        file_empty(&field->rollout);
        field->rolled = false;
        return false;
    }
    field->base = NULL;
    return true;
}

static Field *choose_victim(void) {
    Field *victim = NULL;
    for (Job *job = jobs; job < jobs_end; job++) {
        Field *field = &job->field;
        if (!field->base || field->pinned || field->holds > 0) {
            continue;
        }
        if (field->dormant) {
            return field;
        }
        int residence = terminals_waiting > 0 && !job->terminal ? BRIEF_RESIDENCE_MS : RESIDENCE_MS;
        if (now_ms() - field->since >= residence && (!victim || field->since < victim->since)) {
            victim = field;
        }
    }
    return victim;
}

/* The caller holds the lock. */
static void place(Field *field, int length) {
    word *base = find_room(length);
    while (!base) {
        Field *victim = choose_victim();
        if (!victim || !roll_out(victim)) {
            wait_on(&beat);
        }
        base = find_room(length);
    }
    field->base = base;
    field->length = length;
    field->since = now_ms();
    field->pinned = true;
}

static void begin_search(const Job *job) {
    terminals_waiting += job->terminal != NULL;
    lock(&memory_lock);
}

static void end_search(const Job *job) {
    terminals_waiting -= job->terminal != NULL;
    unlock(&memory_lock);
}

static void roll_in(Job *job, int length) {
    Field *field = &job->field;
    Buffer buffer;
    place(field, length);
    buffer_over(&buffer, field->base, length, 0);
    file_set_position(&field->rollout, 0);
    if (file_read(&field->rollout, &buffer, ALL_PRUS) == MARK_ERROR) {
        buffer.in = field->base;
        job->order = ORDER_KILL;
    }
    clear_words(buffer.in, (int)(field->base + length - buffer.in));
    file_empty(&field->rollout);
    field->rolled = false;
}

void memory_pin(Job *job) {
    Field *field = &job->field;
    if (field->rolled) {
        begin_search(job);
        if (field->rolled) {
            roll_in(job, field->length);
        }
        field->pinned = true;
        end_search(job);
    }
    field->pinned = true;
}

bool memory_is_wanted(void) {
    return memory_lock.held;
}

void memory_unpin(Job *job) {
    job->field.pinned = false;
}

void memory_wait(Job *job, Queue *queue) {
    Field *field = &job->field;
    bool was_pinned = field->pinned;
    field->pinned = false;
    field->dormant = true;
    wait_on(queue);
    field->dormant = false;
    if (was_pinned) {
        memory_pin(job);
    }
}

void memory_release(Job *job) {
    Field *field = &job->field;
    field->pinned = false;
    if (field->rolled) {
        lock(&memory_lock); /* the rollout may be under way */
        file_empty(&field->rollout);
        field->rolled = false;
        unlock(&memory_lock);
    }
    field->base = NULL;
    field->length = 0;
}

void memory_take(Job *job, int length) {
    memory_release(job);
    begin_search(job);
    place(&job->field, length);
    end_search(job);
}

static void settle(Field *field, word *base, int length) {
    if (base != field->base) {
        copy_words(base, field->base, field->length);
    }
    if (length > field->length) {
        clear_words(base + field->length, length - field->length);
    }
    field->base = base;
    field->length = length;
}

void memory_resize(Job *job, int length) {
    Field *field = &job->field;
    bool fits = gap_at(start_of(field), job) >= length + FIELD_SLACK;
    word *base = fits ? field->base : find_room(length);
    if (base) {
        settle(field, base, length);
        return;
    }
    field->pinned = false; /* the holder of the lock may be waiting for this memory */
    begin_search(job);
    if (field->rolled || roll_out(field)) {
        roll_in(job, length);
    }
    field->pinned = true;
    end_search(job);
}
