#include "nos-support/kernel/requests/operation.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/lib/text.h"

enum { BINARY = 2 };

static const char *const error_formats[] = {
    [CIO_ERROR_ADDRESS] = PACKED(" RANDOM ADDRESS NOT ON FILE %N AT %06O."),
    [CIO_ERROR_READ_ONLY] = PACKED(" WRITE ON READ-ONLY FILE %N AT %06O."),
    [CIO_ERROR_FULL] = PACKED(" TRACK LIMIT, FILE %N AT %06O."),
    [CIO_ERROR_DEVICE] = PACKED(" DEVICE ERROR ON FILE %N AT %06O."),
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

static bool read_disk(Operation *operation, int most) {
    File *file = &operation->local->file;
    int code = operation->code;
    Buffer buffer;
    Mark mark;
    fet_to_buffer(&operation->fet, &buffer);
    const word *before = buffer.in;
    do {
        mark = file_read(file, &buffer, code == CIO_READ_PRU ? 1 : most);
    } while ((mark == MARK_EOR && (code == CIO_READ_NONSTOP || code == CIO_READ_TO_EOI)) ||
             (mark == MARK_EOF && code == CIO_READ_TO_EOI));
    if (mark == MARK_NONE && code == CIO_READ_SKIP) {
        mark = file_read(file, NULL, ALL_PRUS);
    }
    operation->moved = operation->moved || buffer.in != before;
    if (mark == MARK_EOI && operation->moved && code < CIO_READ_NONSTOP) {
        mark = MARK_EOR; /* a last record that was never ended */
    }
    fet_set_in(&operation->fet, buffer.in);
    operation->mark = mark;
    return mark != MARK_NONE;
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

bool operation_begin(Operation *operation) {
    const LocalFile *local = operation->local;
    bool appends = operation->writes && operation->code < CIO_REWRITE;
    if (!(appends ? seek_to_end_if_asked(operation) : seek_to_request(operation))) {
        return false;
    }
    if (operation->writes &&
        (local->flags & FILE_LOCKED ||
         (local->flags & FILE_APPEND_ONLY && local->file.position < local->file.length))) {
        operation->error = CIO_ERROR_READ_ONLY;
        return false;
    }
    return true;
}

static bool write_disk(Operation *operation, int most) {
    LocalFile *local = operation->local;
    Mark end = operation->end;
    Buffer buffer;
    fet_to_buffer(&operation->fet, &buffer);
    int prus = buffer_used(&buffer) >> 6;
    if (operation->code == CIO_WRITE_PRU) {
        most = 1;
        end = prus == 0 ? MARK_EOR : MARK_NONE;
    }
    if (prus > most) {
        buffer.in = buffer_after(&buffer, buffer.out, most * PRU_WORDS);
        end = MARK_NONE;
    }
    if (local->name == NAME("OUTPUT") &&
        exceeds(local->file.position + (buffer_used(&buffer) >> 6) + (end != MARK_NONE),
                LIMIT_OUTPUT)) {
        operation->fet.job->limit_met = LIMIT_OUTPUT;
        operation->error = CIO_ERROR_FULL;
        return true;
    }
    local->flags |= FILE_WRITTEN;
    operation->error = file_write(&local->file, &buffer, end, operation->code >= CIO_REWRITE);
    fet_set_out(&operation->fet, buffer.out);
    return operation->error != 0 || end != MARK_NONE;
}

bool operation_move(Operation *operation, int most) {
    return operation->writes ? write_disk(operation, most) : read_disk(operation, most);
}

void operation_complete(const Operation *operation) {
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
    bool handled = fet_has_flag(fet, FET_USER_ERRORS_BIT);
    if (error && !handled && fet->job->limit_met != LIMIT_OUTPUT) {
        fail_step(fet->job, error_formats[error], fet->name, fet->address);
    } else if (error && explain_failure(fet->job) && !handled) {
        fet->job->step = STEP_ABORTED;
    }
}
