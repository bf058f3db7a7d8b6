/* Arrays of words that may be far larger than memory. They share a cache of pages and one scratch
 * file, which is not touched while everything fits the cache. */
#ifndef NOS_LIBMNT_PAGED_H
#define NOS_LIBMNT_PAGED_H

#include "nos-support/lib/lib.h"

#define PAGED_FILE NAME("ZZZZZLM")

/* All zero is an empty array. The cache points to it, so clear it before it moves or goes. */
typedef struct Paged {
    int length; /* the owner may lower this */
    int *pages;
    int capacity;
} Paged;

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
