/* Loads and links relocatable programs. It is in the guest dialect, so the host's compass_load and
 * the machine's LOADER are the same code.
 *
 * Call loader_add for each record, and then loader_link. */
#ifndef NOS_FORMATS_BINARY_LINKER_H
#define NOS_FORMATS_BINARY_LINKER_H

#include "nos-support/lib/dialect.h"

/* The first program goes above the job communication area and room for a header. */
enum { LOADER_ORIGIN = 0111, LOADER_MEMORY_LIMIT = 0400000, LOADER_UNRESOLVED_LIMIT = 8 };

enum {
    LOAD_DONE,
    LOAD_NOT_RELOCATABLE,
    LOAD_BAD_TABLE,
    LOAD_TOO_LARGE,
    LOAD_DUPLICATE,
    LOAD_UNRESOLVED,
    LOAD_NO_START
};

/* Words that can be added to. */
typedef struct LoaderWords {
    word *words;
    int count;
    int capacity;
} LoaderWords;

/* Zero it, and set `resize`. The caller frees the three arrays. */
typedef struct Loader {
    /* As realloc, in words, giving NULL if there is no room. */
    word *(*resize)(word *words, int count);
    int origin;          /* 0 for LOADER_ORIGIN */
    LoaderWords image;   /* from the origin, up to the last word that is set */
    LoaderWords entries; /* 42/name, 18/address */
    LoaderWords links;   /* pairs: a name, and 3/parcel, 18/address */
    int end;             /* the address after all the programs' storage */
    word transfer_name;
    int start;
    word duplicate; /* an entry point that two programs have */
    word unresolved[LOADER_UNRESOLVED_LIMIT];
    int unresolved_count;
} Loader;

int loader_add(Loader *loader, const word *record, int length);

/* Sets `start`: the entry that the last END names, or else the first entry. */
int loader_link(Loader *loader);

/* Gives -1 if there is no such entry. */
int loader_entry_address(const Loader *loader, word name);

/* The words of a record's prefix table: 0 if it has none, and no more than `length`. */
int loader_prefix_words(const word *record, int length);

#endif
