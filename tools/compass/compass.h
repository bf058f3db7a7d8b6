/* The COMPASS assembler and its binaries, for host programs (docs/reference/compass.md).
 *
 * A binary file holds one record's words, most significant bit first, two words in 15 bytes. An odd
 * last word is padded to 8 bytes. A source that makes several records gives them as if they were
 * one: the word COMPASS_SEVERAL_RECORDS, and then each after a word that holds its length. */
#ifndef TOOLS_COMPASS_COMPASS_H
#define TOOLS_COMPASS_COMPASS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#define COMPASS_SEVERAL_RECORDS UINT64_C(047220503172204234700) /* *RECORDS* */

typedef struct CompassRecord {
    uint64_t *words;
    size_t count;
} CompassRecord;

/* Zero, or NULL for the whole structure, gives each default. */
typedef struct CompassOptions {
    FILE *listing;            /* default none */
    FILE *messages;           /* errors and warnings; default standard error */
    const struct tm *clock;   /* for the prefix table; default fixed, so that builds repeat */
    const char *list_options; /* letters of LIST to keep on, such as "MX" */

    /* Is told of each file that XTEXT reads. */
    void (*included)(void *context, const char *path);
    void *context;
} CompassOptions;

/* Both return the number of errors, and fill `record` only if it is 0; -1 means that the source
 * could not be read. `name` is used in messages, and XTEXT looks in its directory. */
int compass_assemble_file(const char *path, const CompassOptions *options, CompassRecord *record);
int compass_assemble_text(const char *name, const char *text, size_t length,
                          const CompassOptions *options, CompassRecord *record);

/* False with errno set, which is EILSEQ for a length that no record has. */
bool compass_read_record(const char *path, CompassRecord *record);
bool compass_write_record(FILE *file, const CompassRecord *record);
void compass_free_record(CompassRecord *record);

/* Points `record` at the next record within `binary`. Start *position at 0. */
bool compass_next_record(const CompassRecord *binary, size_t *position, CompassRecord *record);

typedef struct CompassEntry {
    char name[8];
    uint32_t address;
} CompassEntry;

/* A program as it lies in memory, without its header. */
typedef struct CompassProgram {
    char name[8];
    bool is_pp;      /* then each of `words` is a 12-bit word, in whole groups of five */
    uint32_t origin; /* the address of words[0] */
    uint32_t start;
    uint64_t *words;
    size_t count;
    CompassEntry *entries;
    size_t entry_count;
    char error[160];
} CompassProgram;

/* Takes an absolute or PP program from the first record, or links relocatable ones from all. False,
 * with the reason in `error`, if it is none of them or has unresolved externals. Free the program
 * either way. */
bool compass_load(const CompassRecord *binary, CompassProgram *program);
void compass_free_program(CompassProgram *program);

/* `cdc6600 asm` and cdc-asm. Returns the exit status. */
int compass_command(int argc, char **argv);
extern const char compass_help[];

#endif
