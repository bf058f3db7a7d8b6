/* The scratch store: an array of words that may be far larger than memory. It is paged to a local
 * file, which is not touched while everything fits the cache. A program has one store. Addresses
 * start at 1, so 0 can stand for none. */
#ifndef NOS_LIB_CONTAINERS_SCRATCH_H
#define NOS_LIB_CONTAINERS_SCRATCH_H

#include "nos-support/lib/dialect.h"

/* Call first. A page has 2 to the power `page_shift` words, at least a PRU, and the cache holds up
 * to `pages` of them. Small pages suit access in no order, and large ones suit streams. */
void scratch_start(word file_name, int page_shift, int pages);

/* Empties the store, frees the cache and returns the file. The store may be used again. */
void scratch_clear(void);

/* Adds words at the end, zeros if `from` is NULL, and returns their address. */
int scratch_add(const word *from, int count);

/* The address that the next word will get. */
int scratch_end(void);

/* These take addresses of words that have been added. */
word scratch_get(int address);
void scratch_put(int address, word value);
void scratch_read(int address, word *to, int count);
void scratch_write(int address, const word *from, int count);

/* Points to up to VIEW_WORDS words, which last until the next call of any function here. */
enum { VIEW_WORDS = 32 };
const word *scratch_view(int address, int count);

/* Lists of lines, each a count and that many words. A line of no words ends a list.
 * scratch_read_line advances *address and returns the count. */
void scratch_add_line(const word *text, int words);
int scratch_read_line(word *to, int *address);

#endif
