/* For match.c: which keys two lists share, found by hashing. If the heap has no room for the table,
 * these do nothing. */
#ifndef NOS_LIB_CONTAINERS_SHARED_LINES_H
#define NOS_LIB_CONTAINERS_SHARED_LINES_H

#include "nos-support/lib/lib.h"
#include "nos-support/lib/name.h"

static inline bool same_key(word key, word other) {
    return (key ^ other) >> 18 == 0;
}

/* Drops from each list the keys that the other lacks. */
void keep_shared(word *old, int *old_count, word *new, int *new_count);

/* Of the keys that each list has just once, finds the most that are in the same order in both.
 * Returns their places in a block for the caller to release. */
word *find_anchors(const word *old, int old_count, const word *new, int new_count, int *count);

#define ANCHOR_OLD(anchor) ((int)((anchor) >> 18 & VALUE_BITS))
#define ANCHOR_NEW(anchor) ((int)((anchor)&VALUE_BITS))

#endif
