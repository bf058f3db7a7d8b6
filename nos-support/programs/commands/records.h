/* The records of a library file, and the TYPE/NAME identifiers by which LIBEDIT and GTR choose
 * them. */
#ifndef NOS_COMMANDS_RECORDS_H
#define NOS_COMMANDS_RECORDS_H

#include "nos-support/lib/statement/command.h"

enum { ANY_TYPE = -1 };

typedef struct Record {
    word name; /* 0 for an empty record */
    int type;
    int address;
    File *file;
    int span;      /* of a ULIB record: the records after it, up to and including its directory */
    bool is_whole; /* it stands for those too */
    struct Record *next;      /* on its file */
    struct Record *same_hash; /* the next in its bucket */

    /* What LIBEDIT has been told about it. */
    bool dropped;
    bool placed;   /* a correction that goes somewhere on the new file */
    bool replaces; /* a correction that may take the place of its namesake */
    struct Record *replacement;
    struct Insertion *insertions;
    word new_name;
    word *comment;
    bool new_date;
    bool verified; /* an old record that has been found on the new file */
} Record;

enum { HASH_BUCKETS = 64 };

typedef struct Library {
    File *file;
    Record *first;
    Record *buckets[HASH_BUCKETS];
    word directory_name;       /* 0 if it has no directory, which is never a record */
    word outer_directory_name; /* likewise, but of one that is not a user library's */
    struct Library *next;
} Library;

/* Record.name for the record that peek_record has just described. */
word record_key(const File *file, const RecordInfo *info);

/* Rewinds the file and indexes it as far as its first end of file. */
Library *read_library(word name);

/* Makes each user library, from its ULIB record to its directory, count as one record. */
void join_user_libraries(Library *library);

/* The first record so named, or NULL. */
Record *find_record(const Library *library, word name, int type);

/* [TYPE/]NAME, [TYPE/]NAME-[TYPE/]NAME or [TYPE/]*. The name 0 stands for an empty record. */
typedef struct Selection {
    word name;
    int type;
    word last_name; /* 0 unless it is a range */
    int last_type;
} Selection;

/* Reads one and any comma after it, or returns NULL. *type is the default, which a TYPE/ changes.
 */
const char *scan_selection(const char *at, int *type, Selection *selection);

/* The selected record after `record`, the first if that is NULL, and NULL after the last. A range
 * whose end is not found has no records, and one that ends in * runs to the end of the file. */
Record *next_selected(const Library *library, const Selection *selection, const Record *record);

/* A new library's directory, gathered as its records are written. */
typedef struct Directory {
    word *entries;
    int count;
} Directory;

/* Copies a record, with any new name, date and comment. A NULL record is an empty record. */
void write_library_record(const Record *record, File *to, Directory *directory);

/* The directory lists itself last. */
void write_directory(File *to, Directory *directory, word name);

void gtr(void);

#endif
