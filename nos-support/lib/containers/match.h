/* Pairs the lines that two lists have in common, in time that grows about as their length does. The
 * result is a longest common subsequence unless some hundreds of lines that both lists have are out
 * of place and some of them are repeated. */
#ifndef NOS_LIB_CONTAINERS_MATCH_H
#define NOS_LIB_CONTAINERS_MATCH_H

#include "nos-support/lib/lib.h"

/* 42/hash of the text, 18/zero. Equal hashes are only likely to mean equal lines. */
word line_key(const word *text, int length);

/* Each list holds keys with the lines' places in their low 18 bits, and is overwritten. `matched`
 * is called with the two places of each pair, in order. It is quickest and best with
 * MATCH_SPARE_WORDS(old_count) words of the heap free, but needs none. */
void match_lines(word *old, int old_count, word *new, int new_count, void (*matched)(int, int));

#define MATCH_SPARE_WORDS(old_count) (5 * (old_count) / 2 + 8)

#endif
