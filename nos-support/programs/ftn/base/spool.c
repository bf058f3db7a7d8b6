/* The file, if there is one, holds the earlier words and the buffer the later ones. */
#include "nos-support/programs/ftn/base/spool.h"

enum { SPOOL_WORDS = 03000 };

void spool_make_room(Spool *spool) {
    if (spool->buffer == NULL) {
        spool->buffer = allocate(SPOOL_WORDS * sizeof(word));
        spool->size = SPOOL_WORDS;
        return;
    }
    if (spool->file == NULL) {
        spool->file = file_open(spool->name, NORMAL_BUFFER);
        file_rewind(spool->file);
    }
    write_words(spool->file, spool->buffer, spool->used);
    spool->used = 0;
}

void spool_rewind(Spool *spool) {
    if (spool->file != NULL) {
        file_rewind(spool->file);
    }
    spool->taken = 0;
}

inline const word *spool_read(Spool *spool, int count) {
    File *file = spool->file;
    if (file != NULL && (file->in - file->out >= count || file_need(file, count) >= count)) {
        file->out += count;
        return file->out - count;
    }
    if (spool->taken == spool->used) {
        return NULL;
    }
    spool->taken += count;
    return spool->buffer + spool->taken - count;
}

void spool_clear(Spool *spool) {
    if (spool->file != NULL) {
        file_return(spool->file);
    }
    spool->file = NULL;
    spool->used = 0;
}
