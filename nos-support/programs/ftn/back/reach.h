/* The words that a load or store may touch: offsets `low` to `high` of a place. With NO_PLACE it is
 * anywhere in the dummy argument that has the number `low`.
 *
 * A reach is 1/0, 1/early, 7/element, 15/place, 18/low, 18/high. `early` marks a load in a loop
 * that may be made during the pass before. `element` has the last bits of the constant part of a
 * subscript that has become a pointer. */
#ifndef NOS_FTN_BACK_REACH_H
#define NOS_FTN_BACK_REACH_H

#include "nos-support/programs/ftn/back/image.h"

typedef long Reach;

#define REACH(place, low, high) ((long)(place) << 36 | (long)(low) << 18 | (long)(high))
#define REACH_EARLY ((long)1 << 58)

enum { ELEMENT_SHIFT = 51, ELEMENT_MASK = 0177 };

static inline long reach_place(Reach reach) {
    return reach >> 36 & 077777;
}

static inline long reach_element(Reach reach) {
    return reach >> ELEMENT_SHIFT & ELEMENT_MASK;
}

/* `words` may be negative. */
static inline Reach reach_further(Reach reach, long words) {
    long element = (reach_element(reach) + words + 01000000) & ELEMENT_MASK;
    return reach ^ (element ^ reach_element(reach)) << ELEMENT_SHIFT;
}

/* FORTRAN lets a compiler assume that a dummy argument that is changed has no other name.
 * reaches_overlap assumes so. may_alias does not, because real programs break the rule. */
static inline bool reaches_overlap(Reach a, Reach b) {
    long apart = ((b & 0777777) - (a >> 18 & 0777777)) | ((a & 0777777) - (b >> 18 & 0777777));
    return (apart | (0 - reach_place(a ^ b))) >= 0;
}

static inline bool may_alias(Reach a, Reach b) {
    long first = reach_place(a);
    long second = reach_place(b);
    if (first == second) {
        return first == NO_PLACE || reaches_overlap(a, b);
    }
    return ((first - 1) | (second - 1)) < 0 && first + second >= FIRST_COMMON; /* one is a dummy */
}

#endif
