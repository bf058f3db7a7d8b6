/* The circular buffer and FET behind an overlapped file, for this folder's own use. Places in the
 * buffer are offsets from FIRST. There is slack before FIRST and after LIMIT, so that words which
 * wrap can be made to lie together. */
#ifndef NOS_LIB_OVERLAP_RING_H
#define NOS_LIB_OVERLAP_RING_H

#include "nos-support/lib/overlap/overlap.h"

/* The system works best on a buffer of this size. The program is shown only a window of it at a
 * time, so that it comes back in time to keep the system busy. */
enum { RING_WORDS = 010001, WINDOW_WORDS = 02000 };

typedef struct Ring {
    volatile word fet[FET_WORDS];
    word *first;
    bool busy; /* a request has been made, and not yet seen to be complete */
} Ring;

/* Opens a File whose `ring` is `size` zeros that start with a Ring, or an ordinary File. */
File *ring_open(word name, const FileMethods *methods, int size);

/* Starts a request, at a random address unless that is 0. */
void ring_request(File *file, int function, int in, int out, int address);

static inline bool ring_is_complete(const Ring *ring) {
    return (ring->fet[FET_STATUS] & 1) != 0;
}

/* FET_IN or FET_OUT. */
int ring_pointer(const Ring *ring, int pointer);
void ring_set_pointer(Ring *ring, int pointer, int offset);

/* Wait until some transfer has advanced, and until this one is complete. */
void ring_wait_a_while(void);
void ring_wait(const Ring *ring);

/* The words from one offset up to another. */
static inline int ring_distance(int from, int to) {
    return to < from ? to - from + RING_WORDS : to - from;
}

#endif
