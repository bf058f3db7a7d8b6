/* Arrays of words that may be far larger than memory. Each is a list of pages of the scratch store,
 * so that several can grow at once. */
#ifndef NOS_LIBMNT_PAGED_H
#define NOS_LIBMNT_PAGED_H

#include "nos-support/lib/lib.h"

/* All zero is an empty array. */
typedef struct Paged {
    int length; /* the owner may lower this */
    int *pages; /* addresses in the store */
    int capacity;
} Paged;

void paged_start(void);

/* These two take the address of a word that has been added. */
word paged_word(Paged *array, int address);
void paged_set(Paged *array, int address, word value);

void paged_push(Paged *array, word value);

/* Copy out words that are there, and add words at the end. */
void paged_get(Paged *array, int address, word *to, int count);
void paged_add(Paged *array, const word *from, int count);

void paged_clear(Paged *array);

/* Returns the scratch file. No array may be used afterwards. */
void paged_finish(void);

#endif
