/* LIBEDIT's plan for the new file: the directives mark up the records, then libedit.c writes. */
#ifndef NOS_COMMANDS_LIBEDIT_H
#define NOS_COMMANDS_LIBEDIT_H

#include "nos-support/programs/commands/records.h"

typedef struct Insertion {
    Record *record; /* NULL for an empty record */
    bool after;
    struct Insertion *next;
} Insertion;

typedef struct Edit {
    Library *old;
    Library *corrections; /* all that have been named */
    Library *current;     /* the one that directives draw on; may be NULL */
    Record end;           /* stands for the end of the file, to insert before */
    int type;             /* from *TYPE */
    word new_file;
    word directory_name;
    bool copy_back;
    bool edits_members; /* of a user library; otherwise each of those is one record */
} Edit;

/* Indexes a correction file, once. Returns NULL if it is missing, or is the old or the new file. */
Library *correction_file(Edit *edit, word name);

/* Obeys a line that starts with an asterisk. Returns NULL, or what is wrong with it. */
const char *obey_directive(Edit *edit, const char *line);

/* Reads the new file back, and lists and counts how its records differ from the old file's. */
void verify_library(Library *old, File *new_file, Listing *listing);

#endif
