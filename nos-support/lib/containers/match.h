/* Finds a longest common subsequence of two lists of lines, by Myers's method in linear space. */
#ifndef NOS_LIB_CONTAINERS_MATCH_H
#define NOS_LIB_CONTAINERS_MATCH_H

#include "nos-support/lib/lib.h"

/* 42/hash of the text, 18/zero. Equal hashes are only likely to mean equal lines. */
word line_key(const word *text, int length);

/* Each list holds keys with the lines' places in their low 18 bits, and is overwritten. `matched`
 * is called with the two places of each pair, in order. */
void match_lines(word *old, int old_count, word *new, int new_count, void (*matched)(int, int));

#endif
