/* Reads binary records from a local file or the system pack. Unlike the rest of this folder it
 * needs the guest library, so it is all in this header, where only the programs that use it compile
 * it.
 */
#ifndef NOS_FORMATS_BINARY_MODULE_READER_H
#define NOS_FORMATS_BINARY_MODULE_READER_H

#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/lib.h"

/* Set `file`. Release `spare` when done. */
typedef struct TableReader {
    File *file;
    word *spare;    /* holds a table that is longer than the file's buffer */
    bool cut_short; /* the record ended inside a table */
} TableReader;

/* The next whole table, which lasts until the file is next read, or NULL at the end of the record.
 */
static inline const word *read_table(TableReader *reader) {
    File *file = reader->file;
    if (file->out == file->in && file_need(file, 1) == 0) {
        return NULL;
    }
    int length = table_length(*file->out);
    if (file->in - file->out >= length) {
        file->out += length;
        return file->out - length;
    }
    reader->spare = reallocate(reader->spare, length * (int)sizeof(word));
    reader->cut_short = read_words(file, reader->spare, length) < length;
    return reader->cut_short ? NULL : reader->spare;
}

/* Reads a record into a block of the heap, which starts as NULL, and passes its mark. */
static inline int read_whole_record(File *file, word **record) {
    int length = 0;
    for (int ready; (ready = file_need(file, 1)) > 0; length += ready) {
        *record = reallocate(*record, (length + ready) * (int)sizeof(word));
        read_words(file, *record + length, ready);
    }
    file_next(file);
    return length;
}

/* The random address in SYSTEM of a record that the system's directory names, or 0. */
static inline int system_record_address(word name) {
    word fet[FET_WORDS];
    fet_start(fet, name);
    file_request(NAME("LFM"), LFM_SYSTEM_RECORD, fet);
    return (int)(fet[FET_RANDOM] & ADDRESS_FIELD);
}

/* For Linker.resize. */
static inline void *resize_in_heap(void *block, int size) {
    if (size == 0) {
        release(block);
        return NULL;
    }
    return try_reallocate(block, size);
}

#endif
