/* Dumps of permanent files, as PFDUMP, RECLAIM and Minnesota's DUMPPF write them. Each dumped file,
 * with its own record and file marks, is wrapped in one record of the dump.
 * docs/reference/tape-formats.md has the layouts, and says which are confirmed.
 *
 * This needs only the dialect, so the host lists and extracts dumps with the same code. For each
 * record: archive_start, then archive_next until it gives ARCHIVE_RECORD_END or ARCHIVE_BAD. */
#ifndef NOS_FORMATS_ARCHIVE_ARCHIVE_H
#define NOS_FORMATS_ARCHIVE_ARCHIVE_H

#include "nos-support/lib/dialect.h"

enum { ARCHIVE_NONE, ARCHIVE_PFDUMP, ARCHIVE_DUMPPF };

/* The most words that archive_format_of looks at, and that one piece of data has. */
enum { ARCHIVE_HEAD_WORDS = 0200, ARCHIVE_PIECE_WORDS = 01000 };

/* The kind of dump that a record belongs to. `in_pfdump` says that the record before was PFDUMP's,
 * which lets one pass that starts with any control word. */
int archive_format_of(const word *head, int count, bool in_pfdump);

/* PFDUMP starts a dump with a label, and ends it with a record of one word. */
bool starts_pfdump_label(const word *head, int count);
bool is_pfdump_end(const word *head, int count);

/* Whether this can be a PFDUMP control word, and how many words follow it. */
bool is_pfdump_control(word control);
#define PFDUMP_COUNT(control) ((int)((control)&0777))

/* What a dump keeps of a file's catalogue entry. */
typedef struct ArchiveEntry {
    word name;
    int user_index;
    word modified; /* 24/0, then six bits each: year - 1970, month, day, hour, minute, second */
} ArchiveEntry;

/* What archive_next found. */
enum {
    ARCHIVE_FILE,       /* the start of a file: see `entry` */
    ARCHIVE_DATA,       /* `count` of its words, and then `mark` */
    ARCHIVE_REEL_END,   /* the dump, and perhaps the file, goes on on another reel */
    ARCHIVE_RECORD_END, /* of the dump's record */
    ARCHIVE_BAD         /* a control word is unsound, or the record ends among its `count` words */
};
enum { ARCHIVE_NO_MARK, ARCHIVE_END_OF_RECORD, ARCHIVE_END_OF_FILE };

typedef struct ArchiveReader {
    /* Gives the record's next words. It returns fewer than `count` only at the record's end. */
    int (*read)(struct ArchiveReader *reader, word *to, int count);

    int format;
    bool at_start;
    ArchiveEntry entry;
    word owner; /* the name in the last PFDUMP control word, which may be 0 */
    int count;
    int mark;
    word data[ARCHIVE_PIECE_WORDS];
} ArchiveReader;

void archive_start(ArchiveReader *reader, int format);
int archive_next(ArchiveReader *reader);

/* For writing. A file's record starts with the PFDUMP_START_WORDS that pfdump_start stores. Then
 * come pieces of fewer than ARCHIVE_PIECE_WORDS, each after its control word. */
enum { PFDUMP_START_WORDS = 021 };
void pfdump_start(word *to, ArchiveEntry entry);
word pfdump_control(word name, int count, int mark);

#endif
