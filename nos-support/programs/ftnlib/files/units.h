/* The files that the program uses, and the units that lead to them. Unit 5 has the name TAPE5, and
 * several units may lead to one file. */
#ifndef NOS_FTNLIB_FILES_UNITS_H
#define NOS_FTNLIB_FILES_UNITS_H

#include "nos-support/programs/ftnlib/files/stream.h"

enum { LARGEST_UNIT = 999 };

/* What the latest transfer took a record to be, which tells BACKSPACE how far to go. */
enum { ANY_RECORDS, CODED_RECORDS, BINARY_RECORDS, BUFFERED_RECORDS };

typedef struct Dataset {
    Stream stream; /* its buffer is NULL until the first use */
    struct Dataset *next;
    void (*closing)(struct Dataset *); /* if not NULL, runs before the last flush */

    bool named;     /* by a FILE= */
    word long_name; /* a checksum of that, if it had to be shortened; otherwise 0 */

    /* The rest is cleared by CLOSE. */
    bool started;
    int records;
    bool met_end;     /* the latest read did, and EOF has not yet said so */
    bool beyond_edge; /* it was the end of information, which BACKSPACE passes like a mark */
    int last_piece; /* words in the unformatted piece before the position, with its control word */
    int words_read; /* by BUFFER IN */
    bool on_terminal; /* by CONNEC */

    /* From OPEN. */
    bool direct, scratch, blanks_are_zero, blanks_chosen;
    bool rewind_to_read; /* it stood at its end */
    int form;            /* ANY_, CODED_ or BINARY_RECORDS */
    int record_length, next_record;

    struct MassStorage *mass_storage;
} Dataset;

typedef struct Unit {
    word name;
    int number;       /* -1 if its name is not TAPEn */
    Dataset *dataset; /* NULL while it is closed */
    word usual_file;  /* for when nothing else is named */
    struct Unit *next;
} Unit;

typedef struct Run {
    bool is_ftn4;
    bool names_files; /* the PROGRAM statement has a list */
    int lines_left;   /* for OUTPUT under a print limit; negative if there is none */
} Run;
extern Run run;

/* The name for a unit number or a left-justified name, or 0 if it is neither. */
word unit_name(word designator);

/* These add what they do not find, unless told only to look. */
Unit *find_unit(word name, bool add);
Dataset *find_dataset(word name, bool add);

/* The first unit that leads to it, or NULL. */
Unit *unit_of(const Dataset *dataset);

/* Connects the unit if it is closed, and makes the stream ready. */
Dataset *use_unit(Unit *unit);

/* OUTPUT, or the file that stands for it. */
Dataset *output_dataset(void);

void disconnect(Unit *unit, bool drop_file);

/* Runs every file's `closing` routine, before an overlay replaces that or its data. */
void settle_files(void);

/* These write out all that is held back. */
void finish_dataset(Dataset *dataset);
void finish_files(void);

/* Zeroed words. Without them, the run ends. */
void *need_memory(int words);

#endif
