/* The circular buffer and FET behind an overlapped file, for this folder's own use. Places in the
 * buffer are offsets from FIRST. There is slack before FIRST and after LIMIT, so that words which
 * wrap can be made to lie together. */
#ifndef NOS_LIB_OVERLAP_RING_H
#define NOS_LIB_OVERLAP_RING_H

#include "nos-support/lib/overlap/overlap.h"

/* The system works best on buffers of these sizes. The program is shown only a quarter of one at a
 * time, so that it comes back in time to keep the system busy. */
enum { USUAL_RING = 010001, LARGE_RING = 020001, WINDOW_SHIFT = 2 };

typedef struct Ring {
    volatile word fet[FET_WORDS];
    word *first;
    int words; /* from FIRST to LIMIT */
    bool busy; /* a request has been made, and not yet seen to be complete */
} Ring;

/* Opens a File whose `ring` is `size` zeros that start with a Ring of at most `words`, or an
 * ordinary File. */
File *ring_open(word name, const FileMethods *methods, int size, int words);

/* Starts a request, at a random address unless that is 0. */
void ring_request(File *file, int function, int in, int out, int address);

static inline bool ring_is_complete(const Ring *ring) {
    return (ring->fet[FET_STATUS] & 1) != 0;
}

/* FET_IN or FET_OUT. */
int ring_pointer(const Ring *ring, int pointer);
void ring_set_pointer(Ring *ring, int pointer, int offset);

/* Both wait until the request is complete, but the second only while the system's pointer stays at
 * this offset. */
void ring_wait(const Ring *ring);
void ring_wait_beyond(const Ring *ring, int offset);

/* The words from one offset up to another. */
static inline int ring_distance(const Ring *ring, int from, int to) {
    return to < from ? to - from + ring->words : to - from;
}

#endif
