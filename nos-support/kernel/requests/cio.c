#include "nos-support/kernel/requests/cio.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/requests/fet.h"
#include "nos-support/kernel/requests/teletype.h"
#include "nos-support/lib/text.h"

enum { ALL_THE_WAY = 0777777, BINARY = 2, CODE_BITS = 0774 };

typedef struct Operation {
    Fet fet;
    LocalFile *local;
    int code;
    bool by_files; /* level 17 */
    int count;
    Mark mark; /* that a read or skip met */
    int error;
} Operation;

static const char *const error_formats[] = {
    [CIO_ERROR_ADDRESS] = " RANDOM ADDRESS NOT ON FILE %N AT %06o.",
    [CIO_ERROR_READ_ONLY] = " WRITE ON READ-ONLY FILE %N AT %06o.",
    [CIO_ERROR_FULL] = " TRACK LIMIT, FILE %N AT %06o.",
    [CIO_ERROR_DEVICE] = " DEVICE ERROR ON FILE %N AT %06o.",
};

static int random_request(const Fet *fet) {
    if (fet->length <= FET_RANDOM || !fet_has_flag(fet, FET_RANDOM_BIT)) {
        return 0;
    }
    return (int)(fet_words(fet)[FET_RANDOM] & 03777777777);
}

static bool seek_to_request(Operation *operation) {
    File *file = &operation->local->file;
    int request = random_request(&operation->fet);
    if (request > file->length + 1) {
        operation->error = CIO_ERROR_ADDRESS;
        return false;
    }
    if (request != 0) {
        file_set_position(file, request - 1);
    }
    return true;
}

static void read_disk(Operation *operation) {
    File *file = &operation->local->file;
    int code = operation->code;
    Buffer buffer;
    Mark mark;
    if (!seek_to_request(operation)) {
        return;
    }
    fet_to_buffer(&operation->fet, &buffer);
    const word *before = buffer.in;
    do {
        mark = file_read(file, &buffer, code == CIO_READ_PRU ? 1 : ALL_PRUS);
    } while ((mark == MARK_EOR && (code == CIO_READ_NONSTOP || code == CIO_READ_TO_EOI)) ||
             (mark == MARK_EOF && code == CIO_READ_TO_EOI));
    if (mark == MARK_NONE && code == CIO_READ_SKIP) {
        mark = file_read(file, NULL, ALL_PRUS);
    }
    if (mark == MARK_EOI && buffer.in != before && code < CIO_READ_NONSTOP) {
        mark = MARK_EOR; /* a last record that was never ended */
    }
    fet_from_buffer(&operation->fet, &buffer);
    operation->mark = mark;
}

/* A random write goes to the end, and tells the program where that was. */
static bool seek_to_end_if_asked(Operation *operation) {
    File *file = &operation->local->file;
    const Field *field = &operation->fet.job->field;
    int request = random_request(&operation->fet);
    if (request >= field->length) {
        operation->error = CIO_ERROR_ADDRESS;
        return false;
    }
    if (request != 0) {
        file_set_position(file, file->length);
        field->base[request] = (field->base[request] & mask_left(30)) | (word)(file->length + 1);
    }
    return true;
}

static void write_disk(Operation *operation, Mark end) {
    LocalFile *local = operation->local;
    bool rewrite = operation->code >= CIO_REWRITE;
    Buffer buffer;
    if (!(rewrite ? seek_to_request(operation) : seek_to_end_if_asked(operation))) {
        return;
    }
    if (local->flags & FILE_LOCKED ||
        (local->flags & FILE_APPEND_ONLY && local->file.position < local->file.length)) {
        operation->error = CIO_ERROR_READ_ONLY;
        return;
    }
    fet_to_buffer(&operation->fet, &buffer);
    word *in = buffer.in;
    if (operation->code == CIO_WRITE_PRU && buffer_used(&buffer) < PRU_WORDS) {
        end = MARK_EOR;
    } else if (operation->code == CIO_WRITE_PRU) {
        int beyond = PRU_WORDS - (int)(buffer.limit - buffer.out);
        buffer.in = beyond < 0 ? buffer.limit + beyond : buffer.first + beyond;
    }
    local->flags |= FILE_WRITTEN;
    operation->error = file_write(&local->file, &buffer, end, rewrite);
    buffer.in = in;
    fet_from_buffer(&operation->fet, &buffer);
}

static void transfer(Operation *operation, bool write, Mark end) {
    Fet *fet = &operation->fet;
    if (!fet_check_buffer(fet)) {
        return;
    }
    if (!write && fet->limit - fet->first <= PRU_WORDS &&
        !(operation->local->flags & FILE_TERMINAL)) {
        fet_refuse_buffer(fet);
    } else if (!(operation->local->flags & FILE_TERMINAL)) {
        write ? write_disk(operation, end) : read_disk(operation);
    } else if (write) {
        teletype_write(fet);
    } else {
        operation->mark = teletype_read(fet);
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

static void complete(const Operation *operation) {
    static const int statuses[] = {0, STATUS_EOR, STATUS_EOF, STATUS_EOI, 0};
    const Fet *fet = &operation->fet;
    LocalFile *local = operation->local;
    word *words = fet_words(fet);
    int error = operation->mark == MARK_ERROR ? CIO_ERROR_DEVICE : operation->error;
    int status = statuses[operation->mark] ? statuses[operation->mark] : operation->code | 1;
    words[FET_STATUS] =
        fet->name | (words[FET_STATUS] & BINARY) | (word)status | (word)error << FET_ERROR_SHIFT;
    if (local) {
        word device = local->flags & FILE_TERMINAL ? NAME("TT") : NAME("DJ");
        words[FET_FIRST] = (words[FET_FIRST] & word_not(mask_left(12))) | device;
        if (fet->length > FET_RANDOM) {
            words[FET_RANDOM] = (word)(local->file.position + 1) << 30;
        }
        local->flags &= word_not(FILE_AT_EOF);
        local->flags |= operation->mark == MARK_EOF ? FILE_AT_EOF : 0;
    }
    if (error && !fet_has_flag(fet, FET_USER_ERRORS_BIT)) {
        fail_step(fet->job, error_formats[error], fet->name, fet->address);
    }
}

static bool is_return(int code) {
    return code == CIO_RETURN || code == CIO_UNLOAD || code == CIO_CLOSE_RETURN ||
           code == CIO_CLOSE_UNLOAD;
}

/* The name is checked only when it is new, as that is slow. */
static LocalFile *open_file(const Fet *fet) {
    LocalFile *local = local_find(fet->job, fet->name);
    if (!local && !is_file_name(fet->name)) {
        fail_step(fet->job, " ILLEGAL FILE NAME %N AT %06o.", fet->name, fet->address);
        return NULL;
    }
    return local ? local : local_open(fet->job, fet->name);
}

void serve_cio(Job *job, int address, int skip_count) {
    Operation operation;
    Fet *fet = &operation.fet;
    if (!fet_open(fet, job, address, FET_LIMIT + 1)) {
        return;
    }
    word status = fet_words(fet)[FET_STATUS];
    operation.code = (int)(status & CODE_BITS);
    operation.by_files = (status >> FET_LEVEL_SHIFT & 017) == LEVEL_EOF;
    operation.count = skip_count > 0 ? skip_count : 1;
    operation.mark = MARK_NONE;
    operation.error = 0;
    if (is_return(operation.code)) {
        LocalFile *local = local_find(job, fet->name);
        if (local) {
            local_return(job, local);
        }
        operation.local = NULL;
    } else {
        operation.local = open_file(fet);
        if (!operation.local) {
            return;
        }
        if (!perform(&operation)) {
            fail_step(job, " ILLEGAL I/O REQUEST ON FILE %N AT %06o.", fet->name, address);
        }
    }
    complete(&operation);
}
