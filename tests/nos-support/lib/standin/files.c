/* CIO and LFM over files held in memory, as docs/reference/system-calls.md describes them. Every
 * request is complete on return. */
#include <assert.h>
#include <stdlib.h>

#include "nos-support/lib/file.h"
#include "nos-support/lib/name.h"
#include "tests/nos-support/lib/standin/standin.h"

LocalFile *standin_files;
void (*standin_load)(LocalFile *file);

LocalFile *standin_file(word name) {
    name &= NAME_BITS;
    for (LocalFile *file = standin_files; file; file = file->next) {
        if (file->name == name) {
            return file;
        }
    }
    LocalFile *file = calloc(1, sizeof *file);
    *file = (LocalFile){.name = name, .next = standin_files};
    standin_files = file;
    if (standin_load) {
        standin_load(file);
    }
    return file;
}

void standin_write(LocalFile *file, const word *words, int count, bool end_of_file) {
    if (file->position == file->capacity) {
        file->capacity = 2 * file->capacity + 16;
        Pru *larger = realloc(file->prus, file->capacity * sizeof(Pru));
        assert(larger);
        file->prus = larger;
    }
    Pru *pru = &file->prus[file->position++];
    *pru = (Pru){.count = count, .end_of_file = end_of_file};
    for (int i = 0; i < count; i++) {
        assert(words[i] >> 60 == 0); /* a result of ~, <<, + or - was not masked */
        pru->words[i] = words[i];
    }
    file->length = file->position;
    file->exists = true;
    file->changed = true;
}

static int status_of(const Pru *pru) {
    return pru->end_of_file ? STATUS_EOF : STATUS_EOR;
}

static int buffer_size(const word *fet) {
    return (int)(fet[FET_LIMIT] - (fet[FET_FIRST] & 0777777));
}

static int words_held(const word *fet) {
    return ((int)fet[FET_IN] - (int)fet[FET_OUT] + buffer_size(fet)) % buffer_size(fet);
}

/* The word at FET_IN or FET_OUT, which it advances. */
static word *pass_word(word *fet, int pointer) {
    word *place = standin_memory(fet[pointer]++);
    if (fet[pointer] == fet[FET_LIMIT]) {
        fet[pointer] = fet[FET_FIRST] & 0777777;
    }
    return place;
}

static int read_file(LocalFile *file, word *fet) {
    while (buffer_size(fet) - words_held(fet) > PRU_WORDS) {
        if (file->position == file->length) {
            return STATUS_EOI;
        }
        const Pru *pru = &file->prus[file->position++];
        for (int i = 0; i < pru->count; i++) {
            *pass_word(fet, FET_IN) = pru->words[i];
        }
        if (pru->count < PRU_WORDS) {
            return status_of(pru);
        }
    }
    return CIO_READ | 1;
}

static void write_pru(LocalFile *file, word *fet, int count) {
    word words[PRU_WORDS];
    for (int i = 0; i < count; i++) {
        words[i] = *pass_word(fet, FET_OUT);
    }
    standin_write(file, words, count, false);
}

static void write_file(LocalFile *file, word *fet, int function) {
    while (words_held(fet) >= PRU_WORDS) {
        write_pru(file, fet, PRU_WORDS);
    }
    int left = words_held(fet);
    bool unfinished = file->position > 0 && file->prus[file->position - 1].count == PRU_WORDS;
    if (function == CIO_WRITE_RECORD || (function == CIO_WRITE_FILE && (left || unfinished))) {
        write_pru(file, fet, left);
    }
    if (function == CIO_WRITE_FILE) {
        standin_write(file, NULL, 0, true);
    }
}

static bool is_mark(const Pru *pru, bool files) {
    return files ? pru->end_of_file : pru->count < PRU_WORDS;
}

static int skip_forward(LocalFile *file, int count, bool files) {
    while (file->position < file->length) {
        const Pru *pru = &file->prus[file->position++];
        if (is_mark(pru, files) && count != SKIP_ALL && --count <= 0) {
            return status_of(pru);
        }
    }
    return STATUS_EOI;
}

static void skip_back(LocalFile *file, int count, bool files) {
    do {
        file->position -= file->position > 0;
        while (file->position > 0 && !is_mark(&file->prus[file->position - 1], files)) {
            file->position--;
        }
    } while (--count > 0 && file->position > 0);
}

static int perform(LocalFile *file, word *fet, int function, int count) {
    bool files = (fet[FET_STATUS] >> FET_LEVEL_SHIFT & 017) == 017;
    int length = file->length;
    switch (function) {
    case CIO_READ:
        return read_file(file, fet);
    case CIO_SKIP_FORWARD:
        return skip_forward(file, count, files);
    case CIO_SKIP_BACK:
    case CIO_BACKSPACE:
        skip_back(file, count, files);
        break;
    case CIO_REWRITE:
        write_file(file, fet, CIO_WRITE);
        file->length = length > file->length ? length : file->length;
        break;
    case CIO_WRITE:
    case CIO_WRITE_RECORD:
    case CIO_WRITE_FILE:
        write_file(file, fet, function);
        break;
    case CIO_OPEN_ALTER:
        break;
    case CIO_REWIND:
        file->position = 0;
        break;
    default:
        assert(function == CIO_RETURN || function == CIO_UNLOAD || function == CIO_EVICT);
        file->position = 0;
        file->length = 0;
        file->exists = function == CIO_EVICT;
        file->changed = true;
    }
    return function | 1;
}

void standin_cio(word *fet, int count) {
    LocalFile *file = standin_file(fet[FET_STATUS]);
    int function = (int)(fet[FET_STATUS] & 0774);
    word request = fet[FET_FIRST] >> FET_RANDOM_BIT & 1 ? fet[FET_RANDOM] & 03777777777 : 0;
    int status = CIO_ERROR_ADDRESS << FET_ERROR_SHIFT | 1;
    file->exists = true;
    if (request != 0 && function == CIO_WRITE) {
        file->position = file->length;
        *standin_memory(request) = (word)file->position + 1;
        request = 0;
    }
    if (request <= (word)file->length + 1) {
        file->position = request != 0 ? (int)request - 1 : file->position;
        status = perform(file, fet, function, count);
    }
    fet[FET_STATUS] = file->name | (word)status;
    fet[FET_RANDOM] = (word)(file->position + 1) << 30;
}

void standin_lfm(word *fet, int function) {
    LocalFile *file = standin_file(fet[FET_STATUS]);
    if (function == LFM_RENAME) {
        LocalFile *other = standin_file(fet[FET_RANDOM]);
        word name = other->name;
        other->length = other->position = 0;
        other->exists = false;
        other->name = file->name;
        file->name = name;
        other->changed = file->changed = true;
        return;
    }
    assert(function == LFM_STATUS || function == LFM_POSITION);
    word flags = FILE_EXISTS | (file->position == 0 ? FILE_AT_BOI : 0) |
                 (file->position == file->length ? FILE_AT_EOI : 0);
    fet[FET_DETAIL] = file->exists ? (word)file->length << 18 | flags : 0;
    fet[FET_RANDOM] = (word)(file->position + 1) << 30;
}
