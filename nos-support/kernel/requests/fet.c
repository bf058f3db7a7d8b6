#include "nos-support/kernel/requests/fet.h"

#include "nos-support/kernel/files/dayfile.h"

enum { SHORTEST_FET = 5 };

bool fet_open(Fet *fet, Job *job, int address, int length) {
    fet->job = job;
    fet->address = address;
    if (address >= RA_ARGUMENTS && address + length <= job->field.length) {
        fet->length = SHORTEST_FET + (int)(fet_words(fet)[FET_FIRST] >> FET_LENGTH_SHIFT & 077);
        fet->name = fet_words(fet)[FET_STATUS] & NAME_BITS;
        if (address + fet->length <= job->field.length) {
            return true;
        }
    }
    fail_step(job, PACKED(" FET ADDRESS OUT OF RANGE AT %06O."), address);
    return false;
}

void fet_refuse_buffer(const Fet *fet) {
    fail_step(fet->job, PACKED(" BUFFER ARGUMENT ERROR ON %N AT %06O."), fet->name, fet->address);
}

bool fet_take_pointers(Fet *fet) {
    const word *words = fet_words(fet);
    fet->in = (int)(words[FET_IN] & VALUE_BITS);
    fet->out = (int)(words[FET_OUT] & VALUE_BITS);
    return fet->in >= fet->first && fet->in < fet->limit && fet->out >= fet->first &&
           fet->out < fet->limit;
}

bool fet_check_buffer(Fet *fet) {
    fet->first = (int)(fet_words(fet)[FET_FIRST] & VALUE_BITS);
    fet->limit = (int)(fet_words(fet)[FET_LIMIT] & VALUE_BITS);
    if (fet->first < RA_ARGUMENTS || fet->limit > fet->job->field.length ||
        !fet_take_pointers(fet)) {
        fet_refuse_buffer(fet);
        return false;
    }
    return true;
}

void fet_to_buffer(const Fet *fet, Buffer *buffer) {
    word *base = fet->job->field.base;
    buffer->first = base + fet->first;
    buffer->in = base + fet->in;
    buffer->out = base + fet->out;
    buffer->limit = base + fet->limit;
}

static void store_pointers(const Fet *fet) {
    fet_words(fet)[FET_IN] = (word)fet->in;
    fet_words(fet)[FET_OUT] = (word)fet->out;
}

void fet_set_in(Fet *fet, const word *in) {
    fet->in = (int)(in - fet->job->field.base);
    fet_words(fet)[FET_IN] = (word)fet->in;
}

void fet_set_out(Fet *fet, const word *out) {
    fet->out = (int)(out - fet->job->field.base);
    fet_words(fet)[FET_OUT] = (word)fet->out;
}

int fet_room(const Fet *fet) {
    int room = fet->out - fet->in - 1;
    return room < 0 ? room + fet->limit - fet->first : room;
}

static int following(const Fet *fet, int address) {
    return address + 1 == fet->limit ? fet->first : address + 1;
}

void fet_put(Fet *fet, const word *words, int count) {
    for (int i = 0; i < count; i++) {
        fet->job->field.base[fet->in] = words[i];
        fet->in = following(fet, fet->in);
    }
    store_pointers(fet);
}

word fet_take(Fet *fet) {
    word taken = fet->job->field.base[fet->out];
    fet->out = following(fet, fet->out);
    store_pointers(fet);
    return taken;
}

void fet_complete(const Fet *fet, int code, word subject) {
    word *status = &fet_words(fet)[FET_STATUS];
    *status = (*status & (NAME_BITS | 01776)) | (word)code << FET_ERROR_SHIFT | 1;
    if (code != FILE_OK && !fet_has_flag(fet, FET_USER_ERRORS_BIT)) {
        fail_step(fet->job, file_error_format(code), subject);
    } else if (code != FILE_OK) {
        explain_failure(fet->job);
    }
}
