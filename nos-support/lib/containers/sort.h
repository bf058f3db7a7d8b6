/* A stable merge sort of words, which may be values, indexes or pointers. */
#ifndef NOS_LIB_CONTAINERS_SORT_H
#define NOS_LIB_CONTAINERS_SORT_H

#include "nos-support/lib/dialect.h"

/* `spare` has room for count / 2 words. `precedes` says whether `a` must go before `b`. Items that
 * are already in order cost one comparison each. */
void sort_words(word *items, word *spare, int count, bool (*precedes)(word a, word b));

#endif
