#include "nos-support/kernel/files/control.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/lib/text.h"

/* The PRU of statements that some job read last. */
static struct {
    Lock filling;
    const Control *owner;
    int pru; /* of its top level */
    int count;
    word words[PRU_WORDS];
} cache;

void control_begin(Job *job) {
    Control *control = &job->control;
    file_create(&control->record, true);
    control->depth = 0;
    control->farthest = 0;
    control->levels[0].position = 0;
    cache.owner = NULL;
    control->has_next = false;
}

void control_end(Job *job) {
    while (control_pop(job)) {
    }
    file_empty(&job->control.record);
}

/* Going on after the statements that could be read would pass for success. */
static void give_up(Job *job) {
    fail_step(job, PACKED(" DEVICE ERROR IN READING A STATEMENT."));
    job->failed = true;
    job_order(job, ORDER_INTERRUPT);
}

/* Returns false if the PRU cannot be read. */
static bool fill_cache(Control *control, int pru) {
    LocalFile *procedure = control->levels[control->depth].procedure;
    File *file = procedure ? &procedure->file : &control->record;
    Buffer buffer;
    lock(&cache.filling);
    cache.owner = NULL;
    buffer_over(&buffer, cache.words, PRU_WORDS, 0);
    file_set_position(file, pru < file->length ? pru : file->length);
    bool good = file_read(file, &buffer, 1) != MARK_ERROR;
    cache.owner = control;
    cache.pru = pru;
    cache.count = buffer_used(&buffer);
    unlock(&cache.filling);
    return good;
}

/* Returns false at the end of the source's first record. */
static bool word_at(Job *job, int position, word *value) {
    int pru = position / PRU_WORDS;
    bool cached = cache.owner == &job->control && cache.pru == pru;
    if (!cached && !fill_cache(&job->control, pru)) {
        give_up(job);
        return false;
    }
    *value = cache.words[position % PRU_WORDS];
    return position % PRU_WORDS < cache.count;
}

bool control_read(Job *job, Message *statement, bool advance) {
    Control *control = &job->control;
    int position = control->levels[control->depth].position;
    bool more = true;
    do {
        word line[STATEMENT_WORDS];
        word value = word_not(0);
        int count = 0;
        while ((value & 07777) != 0 && more) {
            more = word_at(job, position, &value);
            position += more;
            if (more && count < STATEMENT_WORDS) {
                line[count++] = value;
            }
        }
        message_from_words(statement, line, count);
    } while (statement->length == 0 && more);
    if (advance) {
        control->levels[control->depth].position = position;
    }
    return statement->length > 0;
}

int control_position(const Job *job) {
    return job->control.levels[job->control.depth].position;
}

void control_set_position(Job *job, int position) {
    job->control.levels[job->control.depth].position = position;
}

void control_push(Job *job, word name) {
    Control *control = &job->control;
    LocalFile *procedure = local_find(job, name);
    if (!procedure) {
        fail_step(job, PACKED(" %N NOT FOUND."), name);
    } else if (control->depth == PROCEDURE_DEPTH) {
        fail_step(job, PACKED(" PROCEDURE NESTING LEVEL TOO DEEP."));
    } else {
        local_detach(job, procedure);
        control->levels[++control->depth] = (Level){procedure, 0};
        cache.owner = NULL;
    }
}

bool control_pop(Job *job) {
    Control *control = &job->control;
    if (control->depth == 0) {
        return false;
    }
    local_free(control->levels[control->depth--].procedure);
    cache.owner = NULL;
    return true;
}
