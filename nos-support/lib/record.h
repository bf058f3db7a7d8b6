/* Library records: prefix (7700) tables, record types, directories and CATALOG's checksum. */
#ifndef NOS_LIB_RECORD_H
#define NOS_LIB_RECORD_H

#include "nos-support/lib/file.h"
#include "nos-support/lib/record_codes.h"

/* Fills PREFIX_WORDS words: the header, the name, today's date and zeros. */
void make_prefix(word *table, word name);

typedef struct RecordInfo {
    word name; /* up to seven characters; 0 for an empty record */
    int type;
    int prefix_words; /* 0 without a prefix table; these words are now at file->out */
} RecordInfo;

/* Identifies the record about to be read, taking nothing. False where file_has_record is. */
bool peek_record(File *file, RecordInfo *info);

/* "OPL" for RECORD_OPL and so on, and back. They give 0 and -1 for what is no type. */
word record_type_name(int type);
int record_type_of(word name);

/* A directory is a record with two words an entry: 42/name, 18/type, then the random address.
 * start_directory writes its tables' headers. The caller adds `count` entries and ends it. */
void start_directory(File *file, word name, int count);
void write_directory_entry(File *file, word name, int type, int address);

/* Finds the directory that is the last record of a file, before any ends of file, and leaves its
 * entries to be read. Returns their number as the table states it, or -1 if there is none. */
int find_directory(File *file, word *name);

/* Start a sum at 0, add the words that follow the prefix table, and fold it to 12 bits. */
word checksum_add(word sum, const word *from, int count);
int checksum_fold(word sum);

#endif
