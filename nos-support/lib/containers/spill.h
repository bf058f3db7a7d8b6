/* An append-only array of words on the scratch file SCR2, read back at random through a small
 * cache. It holds what may be larger than memory: corrections and their text. Addresses start at 0.
 */
#ifndef NOS_LIB_CONTAINERS_SPILL_H
#define NOS_LIB_CONTAINERS_SPILL_H

#include "nos-support/lib/lib.h"

#define SPILL_FILE NAME("SCR2")

/* The address that the next word will get. */
int spill_end(void);
void spill_words(const word *from, int count);

/* Points to up to SPILL_PIECE words, which last until the next call of any function here. */
enum { SPILL_PIECE = 32 };
const word *unspill(int address, int count);

/* Lists of compressed lines. A line of no words ends a list. unspill_line advances *address and
 * returns the number of words. */
void spill_line(const word *text, int words);
int unspill_line(word *to, int *address);

/* Empties the array and returns the file. */
void spill_clear(void);

#endif
