#include "nos-support/kernel/requests/cio.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/requests/fet.h"
#include "nos-support/kernel/requests/overlap.h"
#include "nos-support/kernel/requests/teletype.h"
#include "nos-support/lib/text.h"

enum { ALL_THE_WAY = 0777777, CODE_BITS = 0774 };

/* Those that move one PRU, or skip, are done at once. */
static bool may_overlap(const Operation *operation) {
    return operation->asks_overlap && operation->code >= CIO_READ &&
           operation->code != CIO_READ_SKIP;
}

static void transfer(Operation *operation, bool write, Mark end) {
    Fet *fet = &operation->fet;
    operation->writes = write;
    operation->end = end;
    if (!fet_check_buffer(fet)) {
        return;
    }
    if (operation->local->flags & FILE_TERMINAL) {
        if (write) {
            teletype_write(fet);
        } else {
            operation->mark = teletype_read(fet);
        }
    } else if (!write && fet->limit - fet->first <= PRU_WORDS) {
        fet_refuse_buffer(fet);
    } else if (operation_begin(operation)) {
        operation->overlaps = may_overlap(operation) && overlap_start(operation);
        if (!operation->overlaps) {
            operation_move(operation, ALL_PRUS);
        }
    }
}

static void skip_forward(Operation *operation) {
    File *file = &operation->local->file;
    if (operation->count == ALL_THE_WAY) {
        file_set_position(file, file->length);
    }
    for (int left = operation->count; left > 0 && operation->mark < MARK_EOI;) {
        operation->mark = file_read(file, NULL, ALL_PRUS);
        left -= !operation->by_files || operation->mark == MARK_EOF;
    }
}

/* Going back, a record starts after the nearest earlier short PRU, and a file after an EOF. */
static void skip_back(Operation *operation, int count, bool by_files) {
    File *file = &operation->local->file;
    int position = count == ALL_THE_WAY ? 0 : file->position;
    while (position > 0 && count > 0) {
        position--;
        if (position > 0) {
            file_set_position(file, position - 1);
            Mark mark = file_read(file, NULL, 1);
            if (mark == MARK_ERROR) {
                operation->error = CIO_ERROR_DEVICE;
                break;
            }
            count -= mark == MARK_EOF || (mark == MARK_EOR && !by_files);
        }
    }
    file_set_position(file, position);
}

static void evict(Operation *operation) {
    LocalFile *local = operation->local;
    if (local->flags & (FILE_LOCKED | FILE_APPEND_ONLY)) {
        local_return(operation->fet.job, local);
        operation->local = NULL;
    } else {
        file_empty(&local->file);
        local->flags |= FILE_WRITTEN;
    }
}

/* Returns false if there is no such code. */
static bool perform(Operation *operation) {
    File *file = &operation->local->file;
    switch (operation->code) {
    case CIO_READ_PRU:
    case CIO_READ:
    case CIO_READ_SKIP:
    case CIO_READ_NONSTOP:
    case CIO_READ_TO_EOI:
        transfer(operation, false, MARK_NONE);
        break;
    case CIO_WRITE_PRU:
    case CIO_WRITE:
    case CIO_REWRITE:
        transfer(operation, true, MARK_NONE);
        break;
    case CIO_WRITE_RECORD:
    case CIO_REWRITE_RECORD:
        transfer(operation, true, operation->by_files ? MARK_EOF : MARK_EOR);
        break;
    case CIO_WRITE_FILE:
    case CIO_REWRITE_FILE:
        transfer(operation, true, MARK_EOF);
        break;
    case CIO_BACKSPACE:
        skip_back(operation, 1, false);
        break;
    case CIO_SKIP_BACK:
        skip_back(operation, operation->count, operation->by_files);
        break;
    case CIO_BACKSPACE_PRU:
        file_set_position(
            file, file->position > operation->count ? file->position - operation->count : 0);
        break;
    case CIO_SKIP_FORWARD:
        skip_forward(operation);
        break;
    case CIO_REWIND:
    case CIO_OPEN_READ_REWIND:
    case CIO_OPEN_WRITE_REWIND:
    case CIO_OPEN_ALTER_REWIND:
    case CIO_CLOSE_REWIND:
        file_set_position(file, 0);
        break;
    case CIO_EVICT:
        evict(operation);
        break;
    case CIO_OPEN_READ:
    case CIO_OPEN_WRITE:
    case CIO_OPEN_ALTER:
    case CIO_CLOSE:
        break;
    default:
        return false;
    }
    return true;
}

static bool is_return(int code) {
    return code == CIO_RETURN || code == CIO_UNLOAD || code == CIO_CLOSE_RETURN ||
           code == CIO_CLOSE_UNLOAD;
}

/* The name is checked only when it is new, as that is slow. */
static LocalFile *create_file(const Fet *fet) {
    if (!is_file_name(fet->name)) {
        fail_step(fet->job, PACKED(" ILLEGAL FILE NAME %N AT %06O."), fet->name, fet->address);
        return NULL;
    }
    return local_open(fet->job, fet->name);
}

void serve_cio(Job *job, int address, int skip_count, bool recall) {
    Operation operation;
    Fet *fet = &operation.fet;
    if (!fet_open(fet, job, address, FET_LIMIT + 1)) {
        return;
    }
    word status = fet_words(fet)[FET_STATUS];
    LocalFile *local = local_find(job, fet->name);
    if (local && job->transfers > 0) {
        overlap_finish(job, local); /* which may store its status in this very FET */
        fet_words(fet)[FET_STATUS] = status;
    }
    operation.asks_overlap = !recall && fet_has_flag(fet, FET_OVERLAP_BIT);
    operation.overlaps = false;
    operation.moved = false;
    operation.code = (int)(status & CODE_BITS);
    operation.by_files = (status >> FET_LEVEL_SHIFT & 017) == LEVEL_EOF;
    operation.count = skip_count > 0 ? skip_count : 1;
    operation.mark = MARK_NONE;
    operation.error = 0;
    if (is_return(operation.code)) {
        if (local) {
            local_return(job, local);
        }
        operation.local = NULL;
    } else {
        operation.local = local ? local : create_file(fet);
        if (!operation.local) {
            return;
        }
        if (!perform(&operation)) {
            fail_step(job, PACKED(" ILLEGAL I/O REQUEST ON FILE %N AT %06O."), fet->name, address);
        }
    }
    if (!operation.overlaps) {
        operation_complete(&operation);
    }
}
