/* Everything on a tape, in memory: its records, the files that they make up, the files inside any
 * dump, and the source libraries among them. Nothing here reads a library's decks; that is the
 * machine's work. reading.h fills it. */
#ifndef EMU_TAPE_CONTENTS_H
#define EMU_TAPE_CONTENTS_H

#include "devices/media/record_kind.h"
#include "devices/media/tape/scan.h"
#include "nos-support/formats/history/history.h"

enum { LIMIT_TAPE_RECORDS = 2000000, CONTENT_NAME_SIZE = 40 };

typedef enum Role {
    ROLE_TEXT,
    ROLE_BINARY,
    ROLE_LIBRARY,
    ROLE_DUMP, /* it wraps a permanent file, or is the dump's label or end */
    ROLE_RAW,  /* the blocks of one tape file, in no form that we know */
    ROLE_END_OF_FILE
} Role;

typedef struct Record {
    size_t start, count; /* in `words`, or in `blocks` if it is raw */
    uint8_t role, level;
    uint8_t harm;  /* HARM_ flags */
    bool is_cards; /* whose text is in 6/12 code */
} Record;

typedef struct RawBlock {
    FILE *reel;
    long offset; /* of its first byte */
    size_t length;
} RawBlock;

/* A file of the tape, up to an end of file or a tape mark; or a dumped file, with all its marks. */
typedef struct ContentFile {
    char name[CONTENT_NAME_SIZE]; /* unique on the tape, and safe in a path */
    size_t first, end;            /* its records */
    long number;                  /* of the tape's file that it is or lies in, from 1 */
    bool is_older;                /* it lies past the end of the tape */
    Recording recording;

    const char *dump; /* the kind of dump that holds it, or NULL */
    char dumped_name[8];
    int user_index;
    char modified[32];                 /* as 1977-10-07, or empty */
    size_t first_wrapper, end_wrapper; /* the dump's records that hold it */
    bool is_damaged;
} ContentFile;

typedef struct Library {
    char name[CONTENT_NAME_SIZE]; /* its file's, with a number if that has several */
    size_t file;
    size_t place; /* the tape's own record at which it, or the dumped file that it is in, starts */
    size_t first, end; /* its records, and any of other kinds between them */
    bool is_update, is_sequential, has_directory;
    bool is_mixed_case, is_63;             /* some or all of it */
    size_t deck_records, mixed_case_decks; /* of a Modify library */
    unsigned harm;                         /* of all its records */
} Library;

/* Set `scan.all_raw`, `scan.keeps_fragments` and `tell`, and zero the rest. */
typedef struct Contents {
    void (*tell)(void *listener, const char *text); /* optional: damage, warnings and notes */
    void *listener;
    TapeScan scan;

    uint64_t *words;
    Record *records; /* the tape's own, then those of dumped files */
    RawBlock *blocks;
    ContentFile *files; /* in the same order */
    Library *libraries; /* in the order of the tape */
    size_t word_count, record_count, block_count, file_count, library_count;
    size_t word_room, record_room, block_room, file_room, library_room;
    size_t tape_records, tape_files;
    bool dump_goes_on; /* the last thing read of a dump is the end of a reel */
    bool is_over_limit;
} Contents;

void contents_free(Contents *contents);

static inline const uint64_t *record_words(const Contents *contents, const Record *record) {
    return contents->words + record->start;
}

RecordKind kind_of_record(const Contents *contents, const Record *record);

/* Sends a record with its mark, or an end of file. */
void record_send(const Contents *contents, const Record *record, RecordSink *sink);

/* How a record's text should be decoded, given what the user asked for. 0 leaves the choice of
 * character set to the tape's libraries. */
TextCode code_of_tape(const Contents *contents, bool ascii, int character_set);

/* Whether a text record has several of the pairs of codes that stand for lower case. */
bool record_has_lower_case(const Contents *contents, const Record *record);

#endif
