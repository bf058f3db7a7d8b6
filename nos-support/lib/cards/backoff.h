/* A try at a loop that takes no line is wasted, and in some text, such as cards with sequence
 * numbers, every try would be. So each failure in a row doubles the lines that go the ordinary way
 * first. */
#ifndef NOS_LIB_CARDS_BACKOFF_H
#define NOS_LIB_CARDS_BACKOFF_H

#include "nos-support/lib/dialect.h"

/* All zero is the state after a success. */
typedef struct Backoff {
    int pause;
    int lines_left;
} Backoff;

/* Call once for each line. */
static inline bool worth_trying(Backoff *backoff) {
    return --backoff->lines_left < 0;
}

static inline void note_try(Backoff *backoff, bool took_any) {
    enum { LONGEST_PAUSE = 63 };
    backoff->lines_left = took_any ? 0 : backoff->pause / 2;
    backoff->pause = took_any ? 0 : (2 * backoff->pause + 1) & LONGEST_PAUSE;
}

#endif
